import { RequestError } from '../core/error.ts';
import { backoffDelay, withRetries } from '../core/retry.ts';
import { copyForSending, send } from '../core/send.ts';
import type { Controller, Host } from './controller.ts';
import { RequestController, type RequestArguments, type RequestState } from './request.ts';
import type { Run } from './run.ts';
import { withTask } from './runner.ts';
import type { Bind } from './states-hook.ts';
import type { RetryOptions, UseRetriableRequest } from './types.ts';

type RetriableArguments = RequestArguments & RetryOptions;

interface Round extends Run {
  retryTimes?: number;
  isWaiting?: boolean;
}

const createRetriableController = (host: Host<RetriableArguments>): Controller<RequestState, RetriableArguments> => {
  /** The round that may still retry. */
  let current: Round | undefined;

  /** Ends the retries of the current round, but not its request in flight. */
  const endRetries = (): void => {
    runner.abort(run => (run as Round).isWaiting);
    current = undefined;
  };

  const emitFail = (round: Round, error: unknown): void =>
    runner.emit('onFail', round, { error, retryTimes: round.retryTimes ?? 0 });

  const runner = withTask(new RequestController(host), {
    load(method, round: Round) {
      endRetries();
      current = round;
      // A plugin's retries would multiply with these.
      const once = copyForSending(method);
      once.meta = { ...method.meta, retry: false };

      return withRetries(
        () => send(once, round),
        async (error, retryTimes) => {
          const { retry = 3 } = host.options;
          const mayRetry = typeof retry === 'function' ? retry(error as Error, ...round.args) : retryTimes <= retry;
          if (!mayRetry || round !== current) throw error;
          const retryDelay = backoffDelay(host.options.backoff, retryTimes, error);
          await new Promise((resolve, reject) => {
            const timer = setTimeout(resolve, retryDelay);
            round.abort = () => {
              clearTimeout(timer);
              reject(error);
            };
            round.isWaiting = true;
            runner.set({ error });
            runner.report(round, { status: 'error', error });
          });
          round.isWaiting = false;
          round.retryTimes = retryTimes;
          runner.emit('onRetry', round, { retryTimes, retryDelay });
        },
      );
    },
    release: endRetries,
    failed: emitFail,
  });

  runner.events.push('onRetry', 'onFail');
  runner.actions.stop = () => {
    const round = runner.latest;
    runner.abort();
    if (round) emitFail(round, runner.state.error ?? new RequestError('abort', round.method, 'aborted'));
  };
  return runner;
};

export const retriableHook = <Framework>(bind: Bind): UseRetriableRequest<Framework> =>
  ((source: unknown, options?: RetriableArguments) => bind(createRetriableController, { ...options, source })) as never;
