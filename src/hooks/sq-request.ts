import { withCached, withEntry } from '../core/cache/edit.ts';
import { isolate } from '../core/isolate.ts';
import type { Method } from '../core/method.ts';
import { send, type Reply } from '../core/send.ts';
import { enqueue, enqueueSilently } from '../offline/enqueue.ts';
import { fill, onLearned, writesAwaitedBy } from '../offline/placeholders.ts';
import type { QueueOptions, Sender, SilentMethod } from '../offline/types.ts';
import type { Controller, Handler, Host } from './controller.ts';
import { RequestController, type RequestArguments, type RequestState } from './request.ts';
import type { Run } from './run.ts';
import { withTask } from './runner.ts';
import type { Bind } from './states-hook.ts';
import type {
  Failure,
  RequestOptions,
  RequestResult,
  SendEvent,
  Source,
  SuccessEvent,
  WithInitialData,
} from './types.ts';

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

interface SQEvents<Data, Args> {
  onSuccess: On<SuccessEvent<Data, Args>, this>;
  /** A `reviewData` set here is stored with the write. Returning false skips the send. */
  onBeforePushQueue: On<SendEvent<Data, Args> & { data?: Data }, this>;
  onPushedQueue: On<SendEvent<Data, Args>, this>;
  /** Fires as each retry is sent. */
  onRetry: On<SendEvent<Data, Args> & { retryTimes: number; retryDelay: number; error: Failure }, this>;
  /** Fires when a request is refused, or out of retries. */
  onFallback: On<SendEvent<Data, Args> & { error: Failure }, this>;
}

export interface UseSQRequest<Framework> {
  <Data, Args extends unknown[] = unknown[], View = Data>(
    source: Source<Data, Args>,
    options: RequestOptions<NoInfer<Data>, NoInfer<Args>, View> & SQOptions<NoInfer<Args>> & WithInitialData,
  ): SQEvents<Data, Args> & RequestResult<Framework, Data, Args, View>;
  <Data, Args extends unknown[] = unknown[], View = Data>(
    source: Source<Data, Args>,
    options?: RequestOptions<NoInfer<Data>, NoInfer<Args>, View> & SQOptions<NoInfer<Args>>,
  ): SQEvents<Data, Args> & RequestResult<Framework, Data, Args, View | undefined>;
}

type SQArguments = RequestArguments & SQOptions;

/** A read that the cache can answer has no need to wait, and offline it would wait for ever. */
const isCached = async (method: Method, { force, background }: Run): Promise<boolean> =>
  !force && !background && withEntry(method, (entry, variant) => withCached(entry, method, { variant }, Boolean));

const createSQController = (host: Host<SQArguments>): Controller<RequestState, SQArguments> => {
  /** By the `args` of their send, which every event of that send carries. */
  const details = new WeakMap<unknown[], QueueDetails>();
  let stopLearning: (() => void) | undefined;

  const withDetails = (handler: Handler) => (event: SendEvent) =>
    handler({ ...event, ...details.get(event.args) } as never);
  const detailedHost: Host<SQArguments> = Object.create(host, {
    handlers: { get: () => host.handlers.map(([name, handler]) => [name, withDetails(handler)]) },
  });

  const approve = ({ method, args }: Run, data?: unknown): boolean => {
    let isApproved = true;
    for (const [name, handler] of detailedHost.handlers) {
      if (name === 'onBeforePushQueue')
        void isolate(() => handler({ method, args, data } as never) === false && (isApproved = false));
    }
    return isApproved;
  };

  /** Ends a run with no event and no data. */
  const skip = (run: Run): Reply => {
    run.aborted = true;
    return toReply(undefined);
  };

  const load = async (method: Method, run: Run): Promise<Reply> => {
    const { options } = host;
    const { behavior: given = 'queue', silentDefaultResponse } = options;
    const { args } = run;
    const behavior = typeof given === 'function' ? given({ method, args }) : given;
    if (!/^(static|queue|silent)$/.test(behavior)) {
      throw new TypeError(`useSQRequest: behavior must be 'static', 'queue' or 'silent', not ${behavior}.`);
    }
    details.set(args, { behavior });
    if (behavior === 'static' || (method.isRead && (await isCached(method, run)))) return send(method, run);

    const sender: Sender = {
      method,
      options,
      onRetry: retry => runner.emit('onRetry', run, retry),
      onFallback: error => runner.emit('onFallback', run, { error }),
    };
    // A read is of no use without its answer, so it is never silent.
    if (behavior === 'queue' || method.isRead) {
      if (!approve(run)) return skip(run);
      const reply = enqueue(sender, run);
      runner.emit('onPushedQueue', run, {});
      return reply;
    }
    const stored = await enqueueSilently(sender, silentDefaultResponse?.(...args), (silentMethod, data) => {
      details.set(args, { behavior, silentMethod });
      return approve(run, data);
    });
    if (!stored) return skip(run);
    runner.emit('onPushedQueue', run, {});
    return toReply(stored.data);
  };

  const fillData = (): void => {
    const { data } = runner.state;
    if (writesAwaitedBy(data).length) runner.set({ data: fill(data) });
  };

  const runner = withTask(new RequestController(detailedHost), {
    load,
    started() {
      stopLearning ??= onLearned(fillData);
      fillData();
    },
    stopped: () => (stopLearning = void stopLearning?.()),
  });
  runner.events.push('onBeforePushQueue', 'onPushedQueue', 'onRetry', 'onFallback');
  return runner;
};

const toReply = (data: unknown): Reply => ({ data, fromCache: false, variant: '', newest: () => data });

export const sqRequestHook = <Framework>(bind: Bind): UseSQRequest<Framework> =>
  ((source: unknown, options?: SQArguments) => bind(createSQController, { ...options, source })) as never;
