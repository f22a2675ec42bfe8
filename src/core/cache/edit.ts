import { copy } from '../copy.ts';
import type { Method } from '../method.ts';
import { copyForSending, ownCopy, prepare } from '../send.ts';
import { recordSnapshot } from '../snapshots.ts';
import { hold, notify, openEntry, pin, type Entry } from './entries.ts';
import { confirmedOf, overlayOf } from './overlay.ts';
import { ifUsable, toCached, type Cached } from './policy.ts';
import { levelsOf, persist } from './stored.ts';
import { methodsOf, type Target } from './targets.ts';

/** Gets a copy of the data. Returns the new data, or nothing to keep its edits to the copy. */
export type Updater<Data> = (data: Data) => Data | void;

export interface CacheOptions {
  /** The levels to use. Default: `all`, which includes L2 for a method in `restore` mode. */
  policy?: 'l1' | 'l2' | 'all';
}

const levelsFor = (entry: Entry, method: Method, { policy }: CacheOptions): ReturnType<typeof levelsOf> =>
  policy === 'l2' ? [undefined, entry.state.levels[1]] : levelsOf(entry, method).slice(0, policy === 'l1' ? 1 : 2);

/**
 * Keeps a method's entry in memory for as long as the work on it takes. In a request scope the work also
 * gets the method's variant, since there L2 holds the answers of other users.
 */
export const withEntry = async <Result>(
  method: Method,
  work: (entry: Entry, variant?: string) => Promise<Result>,
): Promise<Result> => {
  const entry = openEntry(method);
  const unpin = pin(entry);
  try {
    return await work(entry, entry.state.shared && (await prepare(copyForSending(method))));
  } finally {
    unpin();
  }
};

/** Calls back with the cached answer, if any, while it is still current: at once where no store has to be asked. */
export const withCached = async <Result>(
  entry: Entry,
  method: Method,
  options: CacheOptions & { variant?: string },
  use: (cached: Cached | undefined) => Result,
): Promise<Result> => {
  const before = entry.cached;
  let cached = options.policy === 'l2' || entry.state.levels[0] ? undefined : ifUsable(confirmedOf(entry), method);
  for (const level of levelsFor(entry, method, options)) {
    if (level) cached ??= ifUsable((await level.read(entry.key)) ?? undefined, method, options.variant);
  }
  return entry.cached === before ? use(cached) : withCached(entry, method, options, use);
};

export const applyUpdater = (updater: Updater<unknown>, data: unknown): unknown => {
  const draft = copy(data);
  const result = updater(draft);
  return result === undefined ? draft : result;
};

/** Makes data the entry's answer, which outdates the reads in flight. */
export const putData = (
  entry: Entry,
  method: Method,
  { data, variant = entry.cached.variant }: Cached,
  change: 'set' | 'pushed',
  options: CacheOptions = {},
): Promise<unknown> => {
  const cached = toCached(method, 'memory', { data: ownCopy(data, method), variant });
  const stored = persist(entry, method, cached, Date.now(), levelsFor(entry, method, options));
  recordSnapshot(entry, method);
  entry.flights = [];
  if (options.policy !== 'l2') {
    const overlay = overlayOf(entry);
    if (overlay) overlay.confirm(cached);
    else hold(entry, cached);
    notify([entry], change);
  }
  return stored;
};

/** Sets the cached data of each target. An updater gets `undefined` where there is none. */
export const setCache = async <Data>(
  target: Target<Data>,
  dataOrUpdater: NoInfer<Data> | Updater<NoInfer<Data> | undefined>,
  options: CacheOptions = {},
): Promise<void> => {
  const setOne = (entry: Entry, method: Method, variant?: string): Promise<unknown> => {
    if (typeof dataOrUpdater !== 'function') {
      overlayOf(entry)?.dropAccepted();
      return putData(entry, method, { data: dataOrUpdater, variant }, 'set', options);
    }
    return withCached(entry, method, { ...options, variant }, cached => {
      const data = applyUpdater(dataOrUpdater as Updater<unknown>, cached?.data);
      return data === undefined || putData(entry, method, { variant, ...cached, data }, 'set', options);
    });
  };
  await Promise.all(
    methodsOf(target).map(method => withEntry(method, (entry, variant) => setOne(entry, method, variant))),
  );
};

/** The cached data of the first target. */
export const queryCache = async <Data>(target: Target<Data>, options: CacheOptions = {}): Promise<Data | undefined> => {
  const [method] = methodsOf(target);
  if (!method) return undefined;
  return withEntry(method, (entry, variant) =>
    withCached(entry, method, { ...options, variant }, cached => {
      const shown = options.policy !== 'l2' && overlayOf(entry) ? entry.cached : cached;
      return ownCopy(shown?.data, method) as Data;
    }),
  );
};
