import { titleOf } from '../core/send/error.ts';
import type { Method } from '../core/send/method.ts';
import { hasSureKey } from '../core/send/place.ts';
import { hasSameItems } from '../core/values/copy.ts';
import { FLAG, FUNCTION, readOptions, type Rules } from '../core/values/options.ts';
import { createController, type Controller, type Host } from './controller/controller.ts';
import { toMethod, type RunState, type Trigger } from './controller/run.ts';
import { ShownRequest, type RequestArguments, type RequestState } from './controller/shown-request.ts';
import { State } from './controller/state.ts';
import type { Bind, States } from './controller/states-hook.ts';
import { requestOf } from './controller/subject.ts';
import type { FailureOf } from './failure-types.ts';
import type { SendOptions, StatusFields } from './types.ts';

type Reads = readonly (Method | null | undefined)[];

type DataOf<Read> = Read extends Method<infer Data> ? Data : never;

interface RequestsOptions<Data = unknown, View = unknown> extends Pick<SendOptions, 'live'> {
  /** Derives this hook's view of each read's data, and leaves the cache as it is. */
  select?: (data: Data) => View;
}

interface RequestsFields<List extends Reads = Reads, Data = unknown[]> extends Pick<
  StatusFields,
  'loading' | 'refreshing'
> {
  /** For each method its data, or `undefined` while it has none. */
  data: Data;
  /** For each method its failure, or `undefined`. */
  errors: { -readonly [Index in keyof List]: FailureOf<List[Index]> | undefined };
  /** The first failure. */
  error: FailureOf<List[number]> | undefined;
}

type RequestsResult<Framework, List extends Reads, Data> = States<Framework, RequestsFields<List, Data>> & {
  /** Fetches every read again, past the cache, and resolves when all have ended. A failure is in `errors`. */
  refresh(this: void): Promise<void>;
};

export interface UseRequests<Framework> {
  <const List extends Reads, View>(
    reads: List | (() => List),
    options: Required<Pick<RequestsOptions<DataOf<List[number]>, View>, 'select'>> & Pick<RequestsOptions, 'live'>,
  ): RequestsResult<Framework, List, { -readonly [Index in keyof List]: View | undefined }>;
  <const List extends Reads>(
    reads: List | (() => List),
    options?: Pick<RequestsOptions, 'live'>,
  ): RequestsResult<Framework, List, { -readonly [Index in keyof List]: DataOf<List[Index]> | undefined }>;
}

interface RequestsArguments extends RequestsOptions {
  source: unknown;
}

interface RequestsState extends Pick<RunState, 'loading' | 'refreshing' | 'error'> {
  data: unknown[];
  errors: unknown[];
}

/** One read, which may stand at several places of the list. */
interface Item {
  host: Host<RequestArguments>;
  request: ShownRequest;
}

/** The reads for one moment's inputs. */
interface Lineup {
  /** Aligned with the methods. */
  places: (Item | undefined)[];
  items: Map<string, Item>;
  methods: Map<Item, Method>;
  /** What the handler threw. */
  fault?: unknown;
}

type Shown = Partial<RequestState> | undefined;

const RULES: Rules = { select: FUNCTION, live: FLAG };

const readsOf = ({ source }: RequestsArguments): (Method | undefined)[] => {
  const given: unknown = typeof source === 'function' ? source() : source;
  if (!Array.isArray(given))
    throw new TypeError('useRequests needs an array of methods, as in () => ids.map(getUser).');
  const methods = Array.from(given, toMethod);
  const write = methods.find(method => method?.isRead === false);
  if (write)
    throw new TypeError(
      `useRequests is for reads, and ${titleOf(write)} is a write. Give it a cacheFor or a hitSource.`,
    );
  return methods;
};

/** Requests that no key tells apart are told apart by their places. */
const idOf = (method: Method, place: number): string => requestOf(method) + (hasSureKey(method) ? '' : ` ${place}`);

/** The arrays keep their identity where no item has changed. */
const stateOf = (shown: Shown[], fault: unknown, earlier?: RequestsState): RequestsState => {
  const column = (name: 'data' | 'error', before?: unknown[]): unknown[] => {
    const values = shown.map(each => each?.[name]);
    return before && hasSameItems(values, before) ? before : values;
  };
  const errors = column('error', earlier?.errors);
  return {
    data: column('data', earlier?.data),
    loading: shown.some(each => each?.loading),
    refreshing: shown.some(each => each?.refreshing),
    errors,
    error: fault ?? errors.find(error => error !== undefined),
  };
};

const createRequestsController = (host: Host<RequestsArguments>): Controller<RequestsState, RequestsArguments> => {
  const state = new State<RequestsState>();
  const unsubscribes = new Map<Item, () => void>();
  let isActive = false;
  /** Whether so many items are changing that the state is published once, afterwards. */
  let isBatching = false;
  /** What the latest render worked out, for its commit to use. */
  let rendered: { options: RequestsArguments; lineup: Lineup } | undefined;

  const argumentsFor = (source: Method, { select, live }: RequestsArguments): RequestArguments => ({
    source,
    select,
    live,
  });

  const createItem = (options: RequestArguments): Item => {
    // A failure is shown in `errors`.
    const own = { ...host, options, handlers: [], used: new Set(['error']) };
    return { host: own, request: new ShownRequest(own) };
  };

  /** Reuses the items that there are. It has no effects, so a render may ask. */
  const lineUp = (options: RequestsArguments, known?: Lineup): Lineup => {
    const next: Lineup = { places: [], items: new Map(), methods: new Map() };
    try {
      next.places = readsOf(options).map((method, place) => {
        if (!method) return undefined;
        const id = idOf(method, place);
        const item = next.items.get(id) ?? known?.items.get(id) ?? createItem(argumentsFor(method, options));
        next.items.set(id, item);
        next.methods.set(item, method);
        return item;
      });
    } catch (fault) {
      // The same fault again is no news, and in React would be cause for one more render each time.
      next.fault = `${fault}` === `${known?.fault}` ? known?.fault : fault;
    }
    return next;
  };

  let lineup = lineUp(host.options);

  const publish = (): void => {
    if (isBatching) return;
    const shown = lineup.places.map(item => item?.request.state.current);
    const next = stateOf(shown, lineup.fault, state.current);
    // React syncs at each commit, and renders again for each new snapshot.
    const names = Object.keys(next) as (keyof RequestsState)[];
    if (names.some(name => next[name] !== state.current[name])) state.set(next);
  };

  const batch = <Result>(work: () => Result): Result => {
    isBatching = true;
    try {
      return work();
    } finally {
      isBatching = false;
      publish();
    }
  };

  const stopItem = (item: Item): void => {
    item.request.stop();
    unsubscribes.get(item)?.();
    unsubscribes.delete(item);
  };

  const listenTo = (item: Item): void => {
    if (!unsubscribes.has(item)) unsubscribes.set(item, item.request.state.subscribe(publish));
  };

  const sync = (): void => {
    if (!isActive) return;
    const { options } = host;
    lineup = rendered?.options === options ? rendered.lineup : lineUp(options, lineup);
    rendered = undefined;
    batch(() => {
      for (const item of unsubscribes.keys()) if (!lineup.methods.has(item)) stopItem(item);
      for (const [item, method] of lineup.methods) {
        item.host.options = argumentsFor(method, options);
        item.host.hydrating = false;
        listenTo(item);
        item.request.start();
        item.request.sync();
      }
    });
  };

  const runAll = async (trigger: Partial<Trigger>): Promise<void> => {
    const items = [...lineup.items.values()];
    items.forEach(listenTo);
    await Promise.allSettled(batch(() => items.map(({ request }) => request.runner.run({ ...trigger, args: [] }))));
  };

  publish();
  return createController(state, {
    events: [],
    sync,
    track() {
      try {
        return readsOf(host.options).map(method => method?.key);
      } catch {
        // `sync` shows it.
        return [];
      }
    },
    preview(options) {
      rendered = { options, lineup: lineUp(options, lineup) };
      const { places, fault } = rendered.lineup;
      const shown = places.map(
        item =>
          item && {
            ...item.request.state.current,
            ...item.request.preview({ ...item.host.options, select: options.select }),
          },
      );
      return stateOf(shown, fault, state.current);
    },
    start() {
      isActive = true;
      sync();
    },
    stop() {
      isActive = false;
      for (const item of unsubscribes.keys()) stopItem(item);
    },
    load: () => runAll({ manual: true }),
    actions: {
      refresh: () => runAll({ background: true, force: true }),
      update: (patch: Partial<RequestsState>) => state.set(patch),
    },
  });
};

export const requestsHook = <Framework>(bind: Bind): UseRequests<Framework> =>
  ((source: unknown, options?: unknown) =>
    bind(createRequestsController, readOptions('useRequests', RULES, options, { source }))) as never;
