import { abortErrorOf } from '../core/send/error.ts';
import { withoutRetries } from '../core/send/method.ts';
import { send } from '../core/send/send.ts';
import { isThenable } from '../core/values/kinds.ts';
import { orFunction, readOptions, type Rules } from '../core/values/options.ts';
import { hasChanged } from '../credentials/user.ts';
import { BACKOFF, backoffDelay, RETRY_COUNT, withRetries } from '../timing/backoff.ts';
import { wait } from '../timing/wait.ts';
import { createController, type Controller, type Host } from './controller/controller.ts';
import { SEND_RULES } from './controller/option-rules.ts';
import { isExpendable, type Run, type Trigger } from './controller/run.ts';
import { ShownRequest, type RequestArguments, type RequestState } from './controller/shown-request.ts';
import type { Bind } from './controller/states-hook.ts';
import type { RetryOptions, UseRetriableRequest } from './types.ts';

type RetriableArguments = RequestArguments &
  RetryOptions & {
    /** For `createAlova`: a write, or a send that the app asked for, is still retried after the unmount. */
    outlivesHook?: boolean;
  };

/** A run with all its tries. */
interface Round {
  retryTimes?: number;
  isWaiting?: boolean;
}

const RULES: Rules = { ...SEND_RULES, retry: orFunction(RETRY_COUNT), backoff: BACKOFF };

const createRetriableController = (host: Host<RetriableArguments>): Controller<RequestState, RetriableArguments> => {
  /** The round that may still retry. */
  let current: (Run & Round) | undefined;

  /** Ends the retries of the current round, but not its request in flight. */
  const endRetries = (): void => {
    runner.abort(round => round.isWaiting);
    current = undefined;
  };

  const emitFail = (round: Trigger & Round, error: unknown): void =>
    runner.emit('onFail', round, { error, retryTimes: round.retryTimes ?? 0 });

  /** Resolves when it is time for the next try, or throws if there is none. */
  const pause = async (round: Run & Round, error: unknown, retryTimes: number): Promise<void> => {
    const { retry = 3, backoff } = host.options;
    const verdict: unknown = typeof retry === 'function' ? retry(error as Error, ...round.args) : retryTimes <= retry;
    const mayRetry = isThenable(verdict) ? await verdict : verdict;
    if (!mayRetry || round !== current || round.signal.aborted || hasChanged(round.user)) throw error;

    const retryDelay = backoffDelay(backoff, retryTimes, error);
    round.isWaiting = true;
    if (runner.latest === round) state.set(request.showFailure(error, round), { error });
    runner.report(round, { status: 'error', error });
    await wait(retryDelay, round.signal).catch(() => Promise.reject(error));
    round.isWaiting = false;
    if (hasChanged(round.user)) throw error;
    round.retryTimes = retryTimes;
    runner.emit('onRetry', round, { retryTimes, retryDelay });
  };

  const request = new ShownRequest<Round>(host, {
    load(method, round) {
      endRetries();
      current = round;
      const once = withoutRetries(method);
      return withRetries(
        () => send(once, round),
        (error, retryTimes) => pause(round, error, retryTimes),
      );
    },
    failed: emitFail,
    release() {
      if (!host.options.outlivesHook || !current || isExpendable(current)) endRetries();
    },
  });
  const { runner, state } = request;

  const stop = (): void => {
    const round = runner.latest;
    request.abort();
    if (round) emitFail(round, state.current.error ?? abortErrorOf(round.method));
  };

  const usual = request.behaviour();
  return createController(state, {
    ...usual,
    events: [...usual.events, 'onRetry', 'onFail'],
    actions: { ...usual.actions, stop },
  });
};

export const retriableHook = <Framework>(bind: Bind): UseRetriableRequest<Framework> =>
  ((source: unknown, options?: unknown) =>
    bind(createRetriableController, readOptions('useRetriableRequest', RULES, options, { source }))) as never;
