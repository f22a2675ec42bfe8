import type { Method } from '../core/method.ts';
import { ownCopy } from '../core/send.ts';
import { cachedFor, type Run, type RunState } from './run.ts';
import type { Runner } from './runner.ts';
import type { Middleware } from './types.ts';

/** Lets a hook's middleware decide what a run sends, and what its data is. */
export const throughMiddleware = async (runner: Runner, run: Run): Promise<unknown> => {
  const { method, args } = run;
  let pending: Promise<unknown> | undefined;

  const load = async (other: Method): Promise<unknown> => {
    const isSwapped = other !== run.method;
    run.method = other;
    if (isSwapped && runner.latest === run) runner.set(runner.begin?.(run));
    return ownCopy(runner.receive(run, await runner.load(other, run)), other);
  };

  const result = await runner.host.options.middleware!(
    {
      method,
      args,
      cachedResponse: ownCopy(cachedFor(method)?.data, method),
      ...(runner.actions as Pick<Parameters<Middleware>[0], 'send' | 'abort'>),
      proxyStates: new Proxy({} as never, {
        get: (_states, name: keyof RunState) => ({
          get v() {
            return runner.state[name];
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
      pending = load(other);
      // A failure that the middleware caught is its own business.
      pending.catch(() => (pending = undefined));
      return pending;
    },
  );
  return result === undefined ? pending : result;
};
