import { isUsable, toContent, type Cached, type Content, type Data } from '../cache/content.ts';
import { notify } from '../cache/entry.ts';
import { expiriesOf, type Expiries } from '../cache/policy.ts';
import { selectKeys } from '../cache/selection.ts';
import type { Levels } from '../cache/store.ts';
import { levelsOf, persist, readStored, take, type Variants } from '../cache/stored.ts';
import { ownCopy, type Method } from '../send/method.ts';
import { openPlace, recordSnapshot, type Place } from '../send/place.ts';
import { prepareCopy } from '../send/prepare.ts';
import { whenReady, type Awaitable } from '../values/callbacks.ts';
import { copy } from '../values/copy.ts';
import { isThenable } from '../values/kinds.ts';
import { oneOf, readOptions } from '../values/options.ts';
import { methodsOf, type Target } from './targets.ts';

/** Gets a copy of the data. Returns the new data, or nothing to keep its edits to the copy. */
export type Updater<Data> = (data: Data) => Data | void;

export interface CacheOptions {
  /** The levels to use. Default: `all`, which includes L2 for a method in `restore` mode. */
  policy?: 'l1' | 'l2' | 'all';
}

/** One method's entry, for work on it that is no send. */
export interface Desk {
  method: Method;
  place: Place;
  levels: Levels;
  /** Whether the work concerns L2 alone, and leaves memory and the screen as they are. */
  skipsMemory: boolean;
  /** Set in a request scope, since there L2 holds the answers of other users. */
  asked?: Variants;
}

const levelsFor = (place: Place, { policy }: CacheOptions): Levels => {
  if (policy === 'l2') return { l2: place.cache.levels.l2 };
  return policy === 'l1' ? { l1: levelsOf(place).l1 } : levelsOf(place);
};

/** Keeps a method's entry in memory for as long as the work on it takes. */
export const atDesk = async <Result>(
  method: Method,
  options: CacheOptions | undefined,
  work: (desk: Desk) => Awaitable<Result>,
): Promise<Result> => {
  const given = readOptions<CacheOptions>('The cache', { policy: oneOf('l1', 'l2', 'all') }, options, {});
  const place = openPlace(method);
  const unpin = place.entry.pin();
  try {
    const asked = place.state.scope && (await prepareCopy(method));
    return await work({ method, place, asked, levels: levelsFor(place, given), skipsMemory: given.policy === 'l2' });
  } finally {
    unpin();
  }
};

/** The cached answer, if any. It is a promise only where a store has to be asked. */
export const readCached = ({ place, levels, skipsMemory, asked }: Desk): Awaitable<Cached | undefined> => {
  const { entry, policy } = place;
  const { confirmed } = entry;
  if (!skipsMemory && !levels.l1 && isUsable(confirmed, policy)) return confirmed;
  const ask = async (): Promise<Cached | undefined> => {
    for (const level of [levels.l1, levels.l2]) {
      const stored = level && take(await readStored(level, entry.key, asked), policy, asked?.variant);
      if (stored) return stored;
    }
    return undefined;
  };
  return levels.l1 || levels.l2 ? ask() : undefined;
};

const MOST_TRIES = 100;

/** Works something out from an entry and uses it, with no change to the entry in between: after one, it starts again. */
const undisturbed = <Value, Result>(
  desk: Desk,
  workOut: () => Awaitable<Value>,
  use: (value: Value) => Awaitable<Result>,
  tries = 1,
): Awaitable<Result> => {
  if (tries > MOST_TRIES)
    throw new Error('The data changed each time that the updater ran. Does the updater change it?');
  const { entry } = desk.place;
  const before = entry.shown;
  const value = workOut();
  if (!isThenable(value)) return use(value);
  return whenReady(value, ready =>
    entry.shown === before ? use(ready as Value) : undisturbed(desk, workOut, use, tries + 1),
  );
};

export const applyUpdater = (updater: Updater<unknown>, data: unknown): Awaitable<unknown> => {
  const draft = copy(data);
  return whenReady(updater(draft), result => (result === undefined ? draft : result));
};

/** `pushed` also reaches the hooks that are not live. `replaced` is whole new data, which no earlier data went into. */
type Edit = 'set' | 'replaced' | 'pushed';

/** New data, with what is known of the content that it was made from. */
type Edited = Data & Partial<Pick<Content, 'status'>>;

const put = (desk: Desk, given: Edited, expiries: Expiries, edit: Edit): Promise<unknown> | undefined => {
  const { method, place, levels } = desk;
  const { cache, entry, policy } = place;
  const data = { ...given, data: ownCopy(given.data, method), variant: given.variant ?? entry.shown.variant };
  const asOf = Date.now();
  const content = toContent({ ...data, asOf, origin: 'edit' }, expiries.memory, policy?.tag);
  const stored = persist(place, levels, content, expiries, asOf);
  recordSnapshot(method, place);
  entry.outdateFlights();
  if (desk.skipsMemory) return stored;
  if (entry.layers) entry.layers.confirm(content, edit === 'replaced');
  else entry.hold(content);
  void cache.events.emit({ type: 'stored', entry, source: 'edit' });
  const heard = place.state.events.emit({ type: 'edited', entry, method });
  notify([entry], edit === 'pushed' ? 'pushed' : 'set');
  // An edit of invalid data is worth showing, but is still invalid.
  return given.status === 'invalid'
    ? cache.invalidate(selectKeys([entry.key]))
    : stored && Promise.all([stored, ...heard]);
};

/**
 * Makes the data that `workOut` gives the entry's answer, which outdates the reads in flight. It does so at once
 * where nothing has to be waited for, and resolves with whether there was any data once the stores have it too.
 */
export const editEntry = async (
  desk: Desk,
  edit: Edit,
  workOut: () => Awaitable<Edited | undefined>,
): Promise<boolean> => {
  const expiries = expiriesOf(desk.place.policy, Boolean(desk.levels.l2));
  return whenReady(expiries, ready =>
    undisturbed(desk, workOut, data => data !== undefined && whenReady(put(desk, data, ready, edit), () => true)),
  );
};

/**
 * Sets the cached data of each target. An updater gets `undefined` where there is none.
 *
 * @example
 * await setCache(getTodos(), (todos = []) => [...todos, todo]);
 */
export const setCache = async <Value>(
  target: Target<Value>,
  dataOrUpdater: NoInfer<Value> | Updater<NoInfer<Value> | undefined>,
  options?: CacheOptions,
): Promise<void> => {
  const replace = (desk: Desk): Promise<boolean> =>
    editEntry(desk, 'replaced', () => whenReady(dataOrUpdater, data => ({ data, variant: desk.asked?.variant })));

  const update = (desk: Desk): Promise<boolean> =>
    editEntry(desk, 'set', () =>
      whenReady(readCached(desk), cached =>
        whenReady(applyUpdater(dataOrUpdater as Updater<unknown>, cached?.data), data =>
          data === undefined ? undefined : { variant: desk.asked?.variant, ...cached, data },
        ),
      ),
    );

  const work = typeof dataOrUpdater === 'function' ? update : replace;
  await Promise.all(methodsOf(target).map(method => atDesk(method, options, work)));
};

/**
 * The cached data of the first target.
 *
 * @example
 * const todos = await queryCache(getTodos());
 */
export const queryCache = async <Value>(target: Target<Value>, options?: CacheOptions): Promise<Value | undefined> => {
  const [method] = methodsOf(target);
  if (!method) return undefined;
  return atDesk(method, options, desk =>
    undisturbed(
      desk,
      () => readCached(desk),
      cached => {
        const { layers } = desk.place.entry;
        const content = layers && !desk.skipsMemory ? layers.shown : cached;
        return ownCopy(content?.data, method) as Value;
      },
    ),
  );
};
