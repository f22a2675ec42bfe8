import {
  ALL_KINDS,
  kindOf,
  NAME,
  nameLabel,
  patternIn,
  SOURCE_PATTERN,
  sourceLabel,
  textOf,
  UNLABELLED,
  type Label,
} from './labels.ts';

/** The labels of one kind that have to be tested one by one, because a RegExp is involved. */
export interface Scan {
  kind: string;
  matches(this: void, label: Label): boolean;
  /** The RegExp that names are tested with, by which another tab can make the scan again. */
  pattern?: RegExp;
}

/** The entries that an invalidation is for. */
export interface Selection {
  keys?: string[];
  labels: Label[];
  scan?: Scan;
  /** Set if a read caused it: the reads that led to it, which it spares, as their keys and their names' labels. */
  causes?: string[];
  /** Whether the data also leaves the screen. */
  clears?: boolean;
  /** Set by a plugin that knows that something has changed or may have: why, as the inspector says it. */
  reason?: string;
}

export const matchesName = (pattern: string | RegExp | undefined, name: string): boolean =>
  typeof pattern === 'string' ? pattern === name : pattern === undefined || name.search(pattern) >= 0;

export const selectAll = (): Selection => ({ labels: ALL_KINDS });

export const isForAll = ({ labels }: Pick<Selection, 'labels'>): boolean => labels.includes(UNLABELLED);

export const selectKeys = (keys: string[]): Selection => ({ keys, labels: [] });

export const isByKeyAlone = ({ labels, scan }: Selection): boolean => labels.length === 0 && !scan;

/** With no name, it is for every entry that has one. */
export const selectNamed = (name?: string | RegExp): Selection =>
  typeof name === 'string'
    ? { labels: [nameLabel(name)] }
    : { labels: [], scan: { kind: NAME, pattern: name, matches: label => matchesName(name, textOf(label)) } };

/** Finds the patterns that a request's name matches. */
export const scanPatterns = (name: string): Scan => ({
  kind: SOURCE_PATTERN,
  matches: label => patternIn(label).test(name),
});

/** The entries whose `hitSource` is the request with this key and name. */
export const selectHitBy = (key: string | undefined, name?: string | number, causes?: string[]): Selection => {
  const labels = key === undefined ? [] : [sourceLabel({ key })];
  if (name) labels.push(sourceLabel(`${name}`));
  return { labels, scan: name ? scanPatterns(`${name}`) : undefined, causes };
};

/** Whether an invalidation is for what has these labels. */
export const isSelected = (selection: Pick<Selection, 'labels' | 'scan'>, labels: Label[]): boolean => {
  const { scan } = selection;
  const isHit = (label: Label): boolean =>
    selection.labels.includes(label) || (kindOf(label) === scan?.kind && scan.matches(label));
  return isForAll(selection) || labels.some(isHit);
};
