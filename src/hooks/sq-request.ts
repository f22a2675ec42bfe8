import { isUsable } from '../core/cache/content.ts';
import { atDesk, readCached } from '../core/client/edit.ts';
import { userChangeErrorOf } from '../core/send/error.ts';
import type { Method } from '../core/send/method.ts';
import { findEntry } from '../core/send/place.ts';
import type { Reply } from '../core/send/reply.ts';
import { send } from '../core/send/send.ts';
import { policyOf } from '../core/send/settings.ts';
import { ignore, isolate, type Awaitable } from '../core/values/callbacks.ts';
import { isThenable } from '../core/values/kinds.ts';
import { ANYTHING, FUNCTION, oneOf, orFunction, readOptions, rule, TEXT, type Rules } from '../core/values/options.ts';
import { hasLeft } from '../credentials/user.ts';
import { enqueue, enqueueSilently } from '../offline/enqueue.ts';
import { fill, onLearned, writesAwaitedBy } from '../offline/placeholders.ts';
import { fillMethod, holdsPlaceholders } from '../offline/stored-request.ts';
import type { QueueOptions, Sender, SendTerms, SilentMethod } from '../offline/types.ts';
import { BACKOFF, RETRY_COUNT } from '../timing/backoff.ts';
import { createController, type Controller, type Host } from './controller/controller.ts';
import { SEND_RULES } from './controller/option-rules.ts';
import type { Run } from './controller/run.ts';
import { ShownRequest, type RequestArguments, type RequestState } from './controller/shown-request.ts';
import type { Bind } from './controller/states-hook.ts';
import type { FailureOf } from './failure-types.ts';
import type { RequestOptions, RequestResult, SendEvent, Source, SuccessEvent, WithInitialData } from './types.ts';

type Behavior = 'static' | 'queue' | 'silent';

interface SQOptions<Args extends unknown[] = unknown[]> extends QueueOptions {
  /** `static` sends at once, `queue` waits its turn, `silent` is stored and succeeds at once. Default: `queue`. */
  behavior?: Behavior | ((event: SendEvent<unknown, Args>) => Behavior);
  /** The fields that the server will make up, each of which becomes a placeholder. */
  silentDefaultResponse?: (...args: Args) => unknown;
}

interface QueueDetails {
  behavior: Behavior;
  /** Only for a silent write. */
  silentMethod?: SilentMethod;
}

type On<Event, Result> = (this: void, handler: (event: Event & QueueDetails) => unknown) => Result;

interface SQEvents<Data, Args, Failed> {
  onSuccess: On<SuccessEvent<Data, Args>, this>;
  /** A `reviewData` set here is stored with the write. Returning false skips the send. */
  onBeforePushQueue: On<SendEvent<Data, Args> & { data?: Data }, this>;
  onPushedQueue: On<SendEvent<Data, Args>, this>;
  /** Fires as each retry is sent. */
  onRetry: On<SendEvent<Data, Args> & { retryTimes: number; retryDelay: number; error: Failed }, this>;
  /** Fires when a request is refused, or out of retries. */
  onFallback: On<SendEvent<Data, Args> & { error: Failed }, this>;
}

export interface UseSQRequest<Framework> {
  <Data, Args extends unknown[] = unknown[], View = Data, Given extends Source<Data, Args> = never>(
    source: Source<Data, Args> | Given,
    options: RequestOptions<NoInfer<Data>, NoInfer<Args>, View> & SQOptions<NoInfer<Args>> & WithInitialData,
  ): SQEvents<Data, Args, FailureOf<Given>> & RequestResult<Framework, Data, Args, View, FailureOf<Given>>;
  <Data, Args extends unknown[] = unknown[], View = Data, Given extends Source<Data, Args> = never>(
    source: Source<Data, Args> | Given,
    options?: RequestOptions<NoInfer<Data>, NoInfer<Args>, View> & SQOptions<NoInfer<Args>>,
  ): SQEvents<Data, Args, FailureOf<Given>> & RequestResult<Framework, Data, Args, View | undefined, FailureOf<Given>>;
}

/** For `createAlova`: the answer to a send that needs no request, or else the terms on which it is queued. */
export type Planner = (method: Method, run: QueuedRun, behavior: Behavior) => { data: unknown } | { terms: SendTerms };

type SQArguments = RequestArguments & SQOptions & { plan?: Planner };

/** The handlers that were bound as a send began. They have their say even if the component is gone by its turn. */
type Approvers = Pick<Host, 'handlers'>;

type QueuedRun = Run & Approvers;

const BEHAVIOR = oneOf('static', 'queue', 'silent');

const RULES: Rules = {
  ...SEND_RULES,
  // Checked at the send, as what a function gives has to be.
  behavior: ANYTHING,
  silentDefaultResponse: FUNCTION,
  queue: TEXT,
  maxRetryTimes: RETRY_COUNT,
  retryError: orFunction(rule('a RegExp', value => value instanceof RegExp)),
  backoff: BACKOFF,
};

/**
 * A read that the cache can answer has no need to wait, and offline it would wait for ever. It is a promise only where
 * a store has to be asked, so that any other read keeps its place ahead of the next write.
 */
const isCached = (method: Method, { force, background }: Run): Awaitable<boolean> => {
  if (!method.isRead || force || background) return false;
  const policy = policyOf(method);
  if (policy?.mode !== 'restore' && !policy?.usesOwnL1) return isUsable(findEntry(method)?.confirmed, policy);
  return atDesk(method, {}, readCached).then(cached => cached !== undefined);
};

const toReply = (data: unknown): Reply => ({ data, fromCache: false, newest: () => data });

/** Ends a run with no event and no data. */
const skip = (run: Run): Reply => {
  run.signal.abort();
  return toReply(undefined);
};

/** For after each wait, since the queue takes whoever is signed in for a request's owner. */
const checkUser = (run: Run): void => {
  if (hasLeft(run.user)) throw userChangeErrorOf(run.method);
};

const createSQController = (host: Host<SQArguments>): Controller<RequestState, SQArguments> => {
  let stopLearning: (() => void) | undefined;

  /** Gives a promise only if a handler does. One that throws is reported, and refuses nothing. */
  const approve = ({ method, args, details, handlers }: QueuedRun, data?: unknown): Awaitable<boolean> => {
    const verdicts: unknown[] = [];
    for (const [name, handler] of handlers) {
      if (name !== 'onBeforePushQueue') continue;
      void isolate(() => {
        const verdict = handler({ method, args, data, ...details });
        verdicts.push(verdict);
        return verdict;
      });
    }
    if (!verdicts.some(isThenable)) return !verdicts.includes(false);
    return Promise.all(verdicts.map(verdict => Promise.resolve(verdict).catch(ignore))).then(
      all => !all.includes(false),
    );
  };

  const waitInQueue = async (sender: Sender, run: QueuedRun): Promise<Reply> => {
    const approval = approve(run);
    if (!(isThenable(approval) ? await approval : approval)) return skip(run);
    checkUser(run);
    const reply = enqueue(sender, run);
    runner.emit('onPushedQueue', run);
    return reply;
  };

  const storeInQueue = async (sender: Sender, run: QueuedRun): Promise<Reply> => {
    const { data: response, isStored } = await enqueueSilently(
      sender,
      host.options.silentDefaultResponse?.(...run.args),
      (silentMethod, data) => {
        run.details = { ...run.details, silentMethod };
        return approve(run, data);
      },
    );
    if (isStored) runner.emit('onPushedQueue', run);
    return isStored || sender.options.succeedsUnqueued ? toReply(response) : skip(run);
  };

  const load = async (given: Method, run: QueuedRun): Promise<Reply> => {
    const { options } = host;
    const method = fillMethod(given);
    const chosen: unknown =
      typeof options.behavior === 'function'
        ? options.behavior({ method, args: run.args })
        : (options.behavior ?? 'queue');
    const behavior = isThenable(chosen) ? await chosen : chosen;
    checkUser(run);
    if (!BEHAVIOR.read(behavior))
      throw new TypeError(`useSQRequest: behavior must be 'static', 'queue' or 'silent', not ${behavior}.`);
    run.details = { behavior };
    const plan = options.plan?.(method, run, behavior as Behavior) ?? { terms: options };
    if ('data' in plan) return toReply(plan.data);
    if (behavior === 'static') {
      // One that needs the answer to a queued write waits for it, and is still sent only once.
      const sender = {
        method,
        options: { queue: plan.terms.queue, maxRetryTimes: 0 },
        onRetry: ignore,
        onFallback: ignore,
      };
      return holdsPlaceholders(method) ? enqueue(sender, run) : send(method, run);
    }
    const passesQueue = isCached(method, run);
    if (isThenable(passesQueue) ? await passesQueue : passesQueue) return send(method, run);

    const sender: Sender = {
      method,
      options: plan.terms,
      onRetry: retry => runner.emit('onRetry', run, retry),
      onPause(error) {
        if (method.isRead && runner.latest === run) state.set({ error });
      },
      onFallback: error => runner.emit('onFallback', run, { error }),
    };
    // A read is of no use without its answer, so it is never silent.
    return behavior === 'queue' || method.isRead ? waitInQueue(sender, run) : storeInQueue(sender, run);
  };

  const request: ShownRequest<Approvers> = new ShownRequest<Approvers>(host, {
    methodFor(trigger): unknown {
      trigger.handlers = host.handlers;
      return request.usualMethodFor(trigger);
    },
    load,
  });
  const { runner, state } = request;

  const fillData = (): void => {
    const { data } = state.current;
    if (writesAwaitedBy(data).length > 0) state.set({ data: fill(data) });
  };

  const usual = request.behaviour();
  return createController(state, {
    ...usual,
    events: [...usual.events, 'onBeforePushQueue', 'onPushedQueue', 'onRetry', 'onFallback'],
    start() {
      usual.start();
      stopLearning ??= onLearned(fillData);
      fillData();
    },
    stop() {
      usual.stop();
      stopLearning?.();
      stopLearning = undefined;
    },
  });
};

export const sqRequestHook = <Framework>(bind: Bind): UseSQRequest<Framework> =>
  ((source: unknown, options?: unknown) =>
    bind(createSQController, readOptions('useSQRequest', RULES, options, { source }))) as never;
