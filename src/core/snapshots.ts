import type { Entry } from './cache/entries.ts';
import type { Client } from './client.ts';
import { allClients } from './clients.ts';
import { isPlain } from './copy.ts';
import type { Method } from './method.ts';

export interface MatcherOptions {
  /** Default: any name. */
  name?: string | RegExp;
  filter?: (method: Method, index: number, methods: Method[]) => unknown;
  /** Default: every client. */
  client?: Client;
}

/** Finds methods by name among those sent so far. */
export type Matcher = string | RegExp | MatcherOptions;

export interface Snapshots {
  /** The named methods sent so far, one for each key, the latest used last. */
  match(matcher: Matcher, all?: true): Method[];
  /** Only the first of them. */
  match(matcher: Matcher, all: false): Method | undefined;
}

const moveToEnd = (methods: Map<string, Method>, id: string, method: Method): number => {
  methods.delete(id);
  return methods.set(id, method).size;
};

export const recordSnapshot = (entry: Entry, method: Method): void => {
  const { snapshots, options } = entry.state;
  // By name too, because one entry answers to the names of all its methods.
  if (
    method.config.name &&
    moveToEnd(snapshots, method.config.name + entry.key, method) > (options.snapshots ?? options.maxEntries)
  ) {
    const [oldest] = snapshots.keys();
    snapshots.delete(oldest!);
  }
};

export const isMatcher = (target: unknown): target is Matcher =>
  typeof target === 'string' || target instanceof RegExp || isPlain(target);

export const toMatcherOptions = (matcher: Matcher): MatcherOptions =>
  isPlain(matcher) ? matcher : { name: matcher as string | RegExp };

export const matchesName = (pattern: MatcherOptions['name'], name: string): boolean =>
  typeof pattern === 'string' ? pattern === name : name.search(pattern!) >= 0;

export const matchSnapshots = (matcher: Matcher, within?: Client): Method[] => {
  const { name, filter = Boolean, client = within } = toMatcherOptions(matcher);
  return (client ? [client] : allClients())
    .flatMap(each => {
      const byKey = new Map<string, Method>();
      for (const method of each.state().snapshots.values()) {
        if (matchesName(name, method.config.name!)) moveToEnd(byKey, method.key, method);
      }
      return [...byKey.values()];
    })
    .filter(filter);
};
