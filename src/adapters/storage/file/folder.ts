import { opendir } from 'node:fs/promises';
import { join } from 'node:path';
import { kindOf, type Label } from '../../../core/cache/labels.ts';
import { digest } from '../digest.ts';
import { list, parseTicket, readRecord, removeFile, unlessMissing } from './files.ts';

/*
 * One client's folder:
 *
 *   entries/<name>                        an entry, with the ticket of the write that made it
 *   drafts/<ticket>                       an entry that is being written
 *   links/<kind>/<label digest>/<ticket>  says that the entry has the label, and holds the label's text
 *   marks/<second>                        see mark-log.ts
 *
 * Each write has links of its own, so that clearing away those of an earlier write cannot harm it.
 */

export const entryPathOf = (folder: string, name: string): string => join(folder, 'entries', name);

export const ticketOf = (record: unknown): unknown => (record as unknown[] | undefined)?.[4];

export const linksOf = (folder: string, label: Label): string => join(folder, 'links', kindOf(label), digest(label));

/** The folder of links of each label of one kind. */
export const linksOfKind = async (folder: string, kind: string): Promise<string[]> =>
  (await list(join(folder, 'links', kind))).map(label => join(folder, 'links', kind, label));

/** The label that a folder of links is for. It stops at the first whole link, as there may be very many. */
export const labelOf = async (links: string): Promise<Label | undefined> => {
  for await (const link of (await unlessMissing(opendir(links))) ?? []) {
    const label = await readRecord(join(links, link.name));
    if (typeof label === 'string') return label;
  }
  return undefined;
};

/** Drafts go first: one that escapes by being published is then found as an entry. */
export const removeEntries = async (folder: string, names: string[] | 'all'): Promise<void> => {
  if (!names.length) return;
  const chosen = names === 'all' ? undefined : new Set(names);
  const drafts = (await list(join(folder, 'drafts'))).filter(draft => chosen?.has(parseTicket(draft).name) ?? true);
  await Promise.all(drafts.map(draft => removeFile(join(folder, 'drafts', draft))));
  const entries = [...(chosen ?? (await list(join(folder, 'entries'))))];
  await Promise.all(entries.map(name => removeFile(entryPathOf(folder, name))));
};
