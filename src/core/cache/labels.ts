import { hash } from '../values/hash.ts';

/**
 * What an entry answers to. Entries are indexed by their labels, in memory and in stores alike, so that an
 * invalidation finds them without a search. The first letter is the kind. Stored records hold these letters.
 */
export type Label = string;

/** The entry's own name. */
export const NAME = 'n';
/** A `hitSource` given as a name. */
const SOURCE_NAME = 's';
/** A `hitSource` given as a method. */
export const SOURCE_KEY = 'k';
/** A `hitSource` given as a pattern. */
export const SOURCE_PATTERN = 'p';
/** Entries that go out of date together: the pages of a list, those at or below a path, or those that hold a record. */
export const GROUP = 'l';
/** In a store, what lists the entries that have no label. */
export const UNLABELLED = '*';

export const ALL_KINDS = [NAME, SOURCE_NAME, SOURCE_KEY, SOURCE_PATTERN, GROUP, UNLABELLED];

export const kindOf = (label: Label): string => label.charAt(0);

export const textOf = (label: Label): string => label.slice(1);

export const nameLabel = (name: string): Label => NAME + name;

export const listLabel = (address: string): Label => GROUP + hash(address);

export const pathLabel = (relation: 'at' | 'below', path: string): Label => `${GROUP}/${hash(`${relation} ${path}`)}`;

export const recordLabel = (identity: string): Label => `${GROUP}:${hash(identity)}`;

export const isPathLabel = (label: Label): boolean => label.startsWith(`${GROUP}/`);

export const isRecordLabel = (label: Label): boolean => label.startsWith(`${GROUP}:`);

export const isListLabel = (label: Label): boolean =>
  kindOf(label) === GROUP && !isPathLabel(label) && !isRecordLabel(label);

export const sourceLabel = (source: string | RegExp | { key: string }): Label => {
  if (typeof source === 'string') return SOURCE_NAME + source;
  return source instanceof RegExp ? `${SOURCE_PATTERN}${source}` : SOURCE_KEY + hash(source.key);
};

/** The name of the request that a label has as its `hitSource`, if it has one by name. */
export const sourceNameIn = (label: Label): string | undefined =>
  kindOf(label) === SOURCE_NAME ? textOf(label) : undefined;

export const patternIn = (label: Label): RegExp => {
  const end = label.lastIndexOf('/');
  return RegExp(label.slice(`${SOURCE_PATTERN}/`.length, end), label.slice(end + 1));
};
