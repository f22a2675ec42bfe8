import { ownCopy, type Method } from '../../core/send/method.ts';
import type { MiddlewareContext, SendOptions } from '../types.ts';
import type { Host } from './controller.ts';
import { cachedFor, type Run, type RunState, type Trigger } from './run.ts';
import type { State } from './state.ts';

/** What middleware needs of a runner. */
export interface Conduit<Own> {
  readonly host: Host<SendOptions>;
  readonly state: State<RunState>;
  run(trigger: Trigger): Promise<unknown>;
  abort(): void;
  load(run: Run & Own, method: Method): Promise<unknown>;
}

const proxyStatesOf = (state: State<RunState>): MiddlewareContext['proxyStates'] =>
  new Proxy({} as MiddlewareContext['proxyStates'], {
    get: (_states, name: keyof RunState) => ({
      get v() {
        return state.current[name];
      },
      set v(value) {
        state.set({ [name]: value });
      },
    }),
  });

/** Lets a hook's middleware decide what a run sends, and what its data is. */
export const throughMiddleware = async <Own>(runner: Conduit<Own>, run: Run & Own): Promise<unknown> => {
  const { method, args } = run;
  let pending: Promise<unknown> | undefined;

  const context: MiddlewareContext = {
    method,
    args,
    cachedResponse: ownCopy(cachedFor(method)?.data, method),
    send: (...given) => runner.run({ args: given, manual: true }),
    abort: () => runner.abort(),
    proxyStates: proxyStatesOf(runner.state),
    controlLoading(isControlled = true) {
      run.controlsLoading = isControlled;
      runner.state.set({ loading: !isControlled });
    },
  };

  const next = ({ force = run.force, method: other = method } = {}): Promise<unknown> => {
    run.force = force;
    pending = runner.load(run, other).then(data => ownCopy(data, other));
    // A failure that the middleware caught is its own business.
    pending.catch(() => (pending = undefined));
    return pending;
  };

  const result = await runner.host.options.middleware?.(context, next);
  return result === undefined ? pending : result;
};
