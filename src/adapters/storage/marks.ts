import { kindOf, NAME, SOURCE_PATTERN, sourceNameIn, type Label } from '../../core/cache/labels.ts';
import { isForAll, scanPatterns, type Selection } from '../../core/cache/selection.ts';

/*
 * A removal cannot reach an answer that is still on its way to another process. So it leaves marks in the store,
 * and an answer is not stored if a mark against it is later than its request. A mark is one of:
 *
 * - a label, or the bare letter `n` for all names
 * - `#` and the name of an entry
 * - `*` for everything
 */

/** How long a mark is kept, in ms. The answer to a request that took longer is not stored. */
export const MARK_LIFETIME = 300_000;

/**
 * How long a server waits before it marks, in ms. Requests are timed to the ms, so without it
 * one that started just before the write could not be told from one that started just after.
 */
export const MARK_DELAY = 2;

export const marksLeftBy = (names: string[], selection: Selection): string[] => {
  if (isForAll(selection)) return ['*'];
  // Every read that succeeds is an invalidation too, and must not cost a write to the store.
  if (selection.causes) return [];
  // A RegExp over names cannot be stored, so it counts against them all.
  return [...names.map(name => `#${name}`), ...selection.labels, ...(selection.scan?.kind === NAME ? [NAME] : [])];
};

/** The marks that outdate an entry, apart from those that its patterns match. */
export const marksAgainst = (name: string, labels: Label[]): string[] => [
  '*',
  `#${name}`,
  ...labels,
  ...(labels.some(label => kindOf(label) === NAME) ? [NAME] : []),
];

export const isPattern = (label: Label): boolean => kindOf(label) === SOURCE_PATTERN;

const matchesPattern = (mark: string, patterns: Label[]): boolean => {
  const name = sourceNameIn(mark);
  return name !== undefined && patterns.some(scanPatterns(name).matches);
};

export const isOutdatedBy = (marks: string[], name: string, labels: Label[]): boolean => {
  const against = marksAgainst(name, labels);
  const patterns = labels.filter(isPattern);
  return marks.some(mark => against.includes(mark) || matchesPattern(mark, patterns));
};
