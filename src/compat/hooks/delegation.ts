import type { Controller, Host, MountAware } from '../../hooks/controller/controller.ts';
import { actionDelegationMiddleware as delegate } from '../../hooks/delegation.ts';
import type { Middleware, MiddlewareContext } from '../../hooks/types.ts';
import { whileMounted } from './host.ts';

type Id = string | number | symbol;

type Actions = Partial<Controller['actions']>;

/** Offers a hook's actions, and some more, to `accessAction`. */
export type Offer = (id: Id, more?: Actions) => void;

interface AlovaContext extends MiddlewareContext {
  config?: { middleware?: unknown };
  offer?: Offer;
  delegatingActions?: Actions;
}

/**
 * A middleware that offers its hook's actions to `accessAction` until the hook is unmounted. In an alova app, another
 * middleware may call it, and the offer then stands from the first send.
 *
 * @example
 * useRequest(getTodos(), { middleware: actionDelegationMiddleware('todos') });
 */
export const actionDelegationMiddleware = <Data = unknown, Args = unknown[]>(id: Id): Middleware<Data, Args> => {
  const middleware: Middleware<Data, Args> & MountAware = (context, next) => {
    const { config, offer, delegatingActions } = context as AlovaContext;
    if (config?.middleware !== middleware) offer?.(id, delegatingActions);
    return next();
  };
  return Object.assign(middleware, delegate(id));
};

/**
 * The same under a name that React Compiler takes for a hook's.
 *
 * @example
 * useRequest(getTodos(), { middleware: useActionDelegationMiddleware('todos') });
 */
export const useActionDelegationMiddleware: typeof actionDelegationMiddleware = id => actionDelegationMiddleware(id);

/** The offers that one hook makes as it sends. */
export const createOffers = (): {
  add: Offer;
  attach(controller: Pick<Controller, 'start' | 'stop' | 'actions'>, host: Host): void;
} => {
  const offers = new Map<Id, { more?: Actions; withdraw?: () => void }>();
  /** Missing while the hook is not mounted. */
  let actions: Controller['actions'] | undefined;

  const add: Offer = (id, more) => {
    offers.get(id)?.withdraw?.();
    const { onMount } = delegate(id) as MountAware;
    offers.set(id, { more, withdraw: actions && onMount?.({ ...actions, ...more }) });
  };

  return {
    add,
    attach: (controller, host) =>
      whileMounted(controller, host, () => {
        actions = controller.actions;
        for (const [id, { more }] of offers) add(id, more);
        return () => {
          actions = undefined;
          for (const { withdraw } of offers.values()) withdraw?.();
        };
      }),
  };
};
