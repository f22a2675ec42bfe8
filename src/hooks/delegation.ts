import type { Controller, MountAware } from './controller/controller.ts';
import type { Middleware } from './types.ts';

type Id = string | number | symbol;

/** A hook's actions. Which there are depends on the hook, so the caller may name their type. */
type DelegatedActions = Record<
  'send' | 'abort' | 'update' | 'fetch' | 'stop' | 'refresh' | 'reload' | 'insert' | 'remove' | 'replace',
  (...args: unknown[]) => unknown
>;

const offers = /* @__PURE__ */ new Set<{ id: Id; actions: Controller['actions'] }>();

/** A middleware that offers its hook's actions to `accessAction`, from mount to unmount. */
export const actionDelegationMiddleware = <Data = unknown, Args = unknown[]>(id: Id): Middleware<Data, Args> => {
  const middleware: Middleware<Data, Args> & MountAware = (_context, next) => next();
  middleware.onMount = actions => {
    const offer = { id, actions };
    offers.add(offer);
    return () => void offers.delete(offer);
  };
  return middleware;
};

/**
 * Calls back with the actions of each mounted hook whose id matches. With no match it throws, unless `silent`.
 *
 * @example
 * accessAction('todos', ({ send }) => send());
 */
export const accessAction = <Actions = DelegatedActions>(
  id: Id | RegExp,
  onMatch: (actions: Actions, index: number) => unknown,
  silent = false,
): void => {
  const matches = [...offers].filter(offer =>
    id instanceof RegExp ? String(offer.id).search(id) >= 0 : offer.id === id,
  );
  if (!matches.length && !silent) {
    throw new Error(
      `accessAction: no mounted hook has actionDelegationMiddleware(${String(id)}). Pass true as the third argument to allow that.`,
    );
  }
  matches.forEach(({ actions }, index) => onMatch({ ...actions } as Actions, index));
};
