import { abortErrorOf, userChangeErrorOf } from '../../core/send/error.ts';
import { ownCopy, Method } from '../../core/send/method.ts';
import { isSameRequest } from '../../core/send/place.ts';
import type { Reply } from '../../core/send/reply.ts';
import { send } from '../../core/send/send.ts';
import { readOptions } from '../../core/values/options.ts';
import { hasLeft } from '../../credentials/user.ts';
import { createController, type ControllerFactory, type Host } from '../../hooks/controller/controller.ts';
import { SEND_RULES } from '../../hooks/controller/option-rules.ts';
import { toMethod, type Run } from '../../hooks/controller/run.ts';
import { ShownRequest, type RequestArguments } from '../../hooks/controller/shown-request.ts';
import type { Bind } from '../../hooks/controller/states-hook.ts';
import type { AnyController } from './controller.ts';
import { extendHost, whileMounted } from './host.ts';

type Step = (previous: unknown, ...args: unknown[]) => unknown;

type SerialArguments = RequestArguments & { laterSteps: Step[] };

/** The first step of each chain, by the method that stands for the whole. */
const firstSteps = /* @__PURE__ */ new WeakMap<Method, Method>();

/** Each mounted hook, with the first step of the chain that it shows. */
const mounted = /* @__PURE__ */ new Map<AnyController, () => Method | undefined>();

/** The mounted serial hooks whose chain starts with this request, by which alova knows them. */
export const chainsOf = (method: Method): AnyController[] =>
  [...mounted].flatMap(([controller, firstOf]) => {
    const first = firstOf();
    return first && isSameRequest(first, method) ? [controller] : [];
  });

/** Only `onError` names the step that failed. */
const namingFirstStep = ([name, handler]: Host['handlers'][number]): Host['handlers'][number] => [
  name,
  ({ first, ...event }: { first?: Method }) =>
    handler(first && name === 'onComplete' ? { ...event, method: first } : event),
];

/** The first step under a key of its own, so that the hook never shows that step's data for the chain's. */
const toChain = (first: Method | undefined): Method | undefined => {
  if (!first) return undefined;
  const config = Object.assign(Object.create(first.config), { key: `chain ${first.key}`, cacheFor: 0 });
  const chain: Method = Object.assign(Object.create(first), { config });
  firstSteps.set(chain, first);
  return chain;
};

const serialController =
  (watches: boolean): ControllerFactory<SerialArguments> =>
  host => {
    let latestFirst: Method | undefined;
    const load = async (chain: Method, run: Run): Promise<Reply> => {
      const first = firstSteps.get(chain) ?? chain;
      let method = first;
      latestFirst = first;
      run.details = { method, first };
      let reply = await send(method, run);
      const { fromCache } = reply;
      for (const [index, step] of host.options.laterSteps.entries()) {
        if (run.signal.aborted) throw abortErrorOf(method);
        if (hasLeft(run.user)) throw userChangeErrorOf(method);
        const next = toMethod(step(ownCopy(reply.data, method), ...run.args));
        if (!next) throw new TypeError(`Step ${index + 2} of a serial hook gave no method.`);
        method = next;
        run.details = { method, first };
        // A hook never aborts a write by itself.
        run.manual ||= !method.isRead;
        reply = await send(method, { signal: run.signal });
      }
      run.details = { method: first };
      if (request.runner.latest === run) request.follower.follow([method]);
      return { ...reply, fromCache };
    };

    const request = new ShownRequest(extendHost(host, { handlers: () => host.handlers.map(namingFirstStep) }), {
      watches,
      load,
    });
    const controller = createController(request.state, request.behaviour()) as AnyController;
    whileMounted(controller, host, () => {
      mounted.set(controller, () => latestFirst);
      return () => mounted.delete(controller);
    });
    return controller;
  };

const readSteps = (owner: string, handlers: unknown): Pick<SerialArguments, 'source' | 'laterSteps'> => {
  const [first, ...laterSteps]: unknown[] = Array.isArray(handlers) ? handlers : [];
  const isStep = (step: unknown): step is Step => typeof step === 'function';
  if (!(first instanceof Method || isStep(first)) || !laterSteps.every(isStep))
    throw new TypeError(`${owner} needs a list: a method or a handler, then a handler for each later step.`);
  const source = (...args: unknown[]): unknown =>
    toChain(toMethod(isStep(first) ? Reflect.apply(first, undefined, args) : first));
  return { source, laterSteps };
};

export const serialRequestHook =
  (bind: Bind) =>
  (handlers: unknown, config?: unknown): unknown =>
    bind(
      serialController(false),
      readOptions('useSerialRequest', SEND_RULES, config, readSteps('useSerialRequest', handlers)),
    );

export const serialWatcherHook =
  (bind: Bind) =>
  (handlers: unknown, watchingStates: unknown[], config?: unknown): unknown => {
    const defaults = { ...readSteps('useSerialWatcher', handlers), immediate: false };
    return bind(serialController(true), {
      ...readOptions('useSerialWatcher', SEND_RULES, config, defaults),
      watchingStates,
    });
  };
