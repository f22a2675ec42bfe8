import { ask, type Run, type RunState } from '../../hooks/controller/run.ts';
import type { Failure, Middleware } from '../../hooks/types.ts';
import type { AnyController, HookArguments } from './controller.ts';
import type { Offer } from './delegation.ts';

/**
 * In the core a send is under way before its middleware runs. In alova it is so only from `next`: until then
 * `loading` is as it was, and an earlier send may still show its answer. Guards against double clicks need both.
 */
export const createMiddlewareAdapter = (
  controllerOf: () => AnyController,
  /** Is called as each send reaches its middleware, and gives the state from before that send. */
  enter: () => RunState | undefined,
  offer: Offer,
): ((config: HookArguments) => Middleware | undefined) => {
  /** The send that last called `next`, until it is answered and its middleware has returned. */
  let underWay: Run | undefined;
  let sendCount = 0;
  let lastToGoOn = 0;

  return config =>
    config.middleware &&
    (async (context, next) => {
      const controller = controllerOf();
      const stateBeforeSend = enter();
      const runner = controller.request?.runner;
      const { loading } = context.proxyStates;
      const run = runner?.latest;
      const number = ++sendCount;
      const isDeferred = !controller.getSnapshot().refreshing;
      let isControlled = false;
      let answer: Promise<unknown> | undefined;

      if (isDeferred) {
        if (underWay?.signal.aborted) underWay = undefined;
        if (runner && underWay) runner.latest = underWay;
        loading.v = !!underWay || (loading.v && !!stateBeforeSend?.loading);
      }

      /** Returns whether this send is the one that the hook shows. */
      const takeOver = (): boolean => {
        // With no runner at hand, the core's rule holds: any later send has taken this one's place.
        if (number < (runner ? lastToGoOn : sendCount) || run?.signal.aborted) return false;
        lastToGoOn = number;
        if (runner) runner.latest = run;
        return true;
      };

      const goOn: typeof next = given => {
        const event = { method: given?.method ?? context.method, args: context.args };
        const change =
          typeof given?.force === 'function' ? { ...given, force: Boolean(ask(given.force, event)) } : given;
        if (takeOver()) {
          const isForced = change?.force ?? run?.force;
          underWay = run;
          if (isDeferred && !isControlled && (isForced || context.cachedResponse === undefined)) loading.v = true;
        }
        return (answer = next(change));
      };

      const end = (error?: Failure): void => {
        if (underWay === run) underWay = undefined;
        // A send that was aborted before `next` is over for the core, which will not end its `loading`.
        if (error?.kind === 'abort' && !runner && number === sendCount) loading.v = false;
      };

      const controlLoading = (controls = true): void => {
        const before = loading.v;
        context.controlLoading((isControlled = controls));
        if (!controls) loading.v = before;
      };

      // The core's has no keys to list.
      const states = Object.keys(controller.getSnapshot()).map(name => [name, Reflect.get(context.proxyStates, name)]);
      const proxyStates = Object.fromEntries(states) as typeof context.proxyStates;
      const additions = { proxyStates, config, controlLoading, offer, fetch: controller.actions.fetch };
      try {
        const data = await config.middleware!({ ...context, ...additions }, goOn);
        if (data !== undefined) takeOver();
        return data;
      } catch (error) {
        takeOver();
        throw error;
      } finally {
        answer?.then(() => end(), end);
      }
    });
};
