import { hash } from '../hash.ts';
import type { Method } from '../method.ts';
import type { HitSource } from '../options.ts';

/**
 * What an entry answers to. Entries are indexed by their labels, in memory and in stores alike, so that an
 * invalidation finds them without a search. The first letter is the kind:
 *
 * - `n`: the entry's own name
 * - `s`, `k`, `p`: a `hitSource` given as a name, as a method's key or as a pattern
 * - `l`: the paged list that it is a page of
 */
export type Label = string;

/** In a store, each kind of label heads a list, and `*` heads the entries that have none. */
export const ALL_KINDS: Label[] = 'nskpl*'.split('');

/** The entries that an invalidation is for. */
export interface Selection {
  labels: Label[];
  /** The kind of label that has to be tested one by one, because a RegExp is involved. */
  scan?: string;
  matches?: (label: Label) => boolean;
  /** The RegExp that names are tested with, by which another tab can make `matches` again. */
  pattern?: RegExp;
  /** The reads that led to it, which it spares: their entries' keys and their names' labels. */
  causes?: string[];
  /** Whether the data also leaves the screen. */
  clears?: boolean;
}

export const labelsOf = (method: Method): Label[] =>
  ([] as HitSource[])
    .concat(method.config.hitSource ?? [])
    .map(source =>
      typeof source === 'string' ? `s${source}` : source instanceof RegExp ? `p${source}` : `k${hash(source.key)}`,
    )
    .concat(method.config.name ? `n${method.config.name}` : []);

/** The entries whose `hitSource` is the request with this key and name. */
export const selectHitBy = (method: Method, causes?: string[]): Selection => ({
  labels: [`k${hash(method.key)}`].concat(method.config.name ? `s${method.config.name}` : []),
  causes,
  matches: label => RegExp(...(/\/(.*)\/(.*)/.exec(label)!.slice(1) as [string, string])).test(method.config.name!),
  scan: method.config.name && 'p',
});
