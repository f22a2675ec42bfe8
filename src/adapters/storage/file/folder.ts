import { join } from 'node:path';
import type { Label } from '../../../core/cache/labels.ts';
import { digest } from '../digest.ts';
import { list, parseDraft, removeFile } from './files.ts';

/*
 * One client's folder:
 *
 *   entries/<name>           an entry
 *   drafts/<name>.<time>.*   a file that is being written
 *   links/<label id>/<name>  empty: says that the entry has the label
 *   n/<label id>, p/<...>    the text of a name or a pattern, for the invalidations that test each one
 *   marks/<second>           see mark-log.ts
 */

export const idOf = (label: Label): string => label[0] + digest(label);

/** Where a label's text is kept, if it is of a kind that is ever searched. */
export const textPathOf = (folder: string, id: string): string | undefined =>
  /^[np]/.test(id) ? join(folder, id[0]!, id) : undefined;

export const linkPathOf = (folder: string, id: string, name: string): string => join(folder, 'links', id, name);

export const namesLinkedTo = (folder: string, id: string): Promise<string[]> => list(join(folder, 'links', id));

export const entryPathOf = (folder: string, name: string): string => join(folder, 'entries', name);

/** Drafts go first: one that escapes by being published is then found as an entry. */
export const removeEntries = async (folder: string, names: string[] | 'all'): Promise<void> => {
  if (!names.length) return;
  const chosen = names === 'all' ? undefined : new Set(names);
  const drafts = (await list(join(folder, 'drafts'))).filter(draft => chosen?.has(parseDraft(draft).name) ?? true);
  await Promise.all(drafts.map(draft => removeFile(join(folder, 'drafts', draft))));
  const entries = [...(chosen ?? (await list(join(folder, 'entries'))))];
  await Promise.all(entries.map(name => removeFile(entryPathOf(folder, name))));
};
