import type { Method } from '../core/method.ts';
import { ownCopy } from '../core/send.ts';
import { cachedFor, type Run, type RunState } from './run.ts';
import type { Runner } from './runner.ts';
import type { Middleware } from './types.ts';

/** Lets a hook's middleware decide what a run sends, and what its data is. */
export const throughMiddleware = async (
  middleware: Middleware,
  runner: Runner,
  run: Run,
  load: (method: Method) => Promise<unknown>,
): Promise<unknown> => {
  const { method, args } = run;
  let pending: Promise<unknown> | undefined;
  const result = await middleware(
    {
      method,
      args,
      cachedResponse: ownCopy(method, cachedFor(method)?.data),
      ...runner.actions,
      proxyStates: new Proxy({} as never, {
        get: (_states, name: keyof RunState) => ({
          get v() {
            return runner.getSnapshot()[name];
          },
          set v(value) {
            runner.set({ [name]: value });
          },
        }),
      }),
      controlLoading(isControlled = true) {
        run.controlsLoading = isControlled;
        runner.set({ loading: !isControlled });
      },
    },
    ({ force = run.force, method: other = method } = {}) => {
      run.force = force;
      pending = load(other).then(data => ownCopy(other, data));
      // A failure that the middleware caught is its own business.
      pending.catch(() => (pending = undefined));
      return pending;
    },
  );
  return result === undefined ? pending : result;
};
