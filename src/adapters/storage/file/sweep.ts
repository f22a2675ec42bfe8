import { rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import { ignore } from '../../../core/values/callbacks.ts';
import { MARK_LIFETIME } from '../marks.ts';
import { hasExpired } from '../shelf.ts';
import { sweepLocks, takeLocks } from './file-locks.ts';
import { decodeIfWhole, exists, list, parseTicket, readRecord, readText, removeAll, removeFile } from './files.ts';
import { entryPathOf, linksOfKind, ticketOf } from './folder.ts';
import { sweepMarks } from './mark-log.ts';

/** The pause after a sweep, in ms. It grows with the directory, so that sweeping stays a small share of the work. */
const restAfter = (records: number): number => Math.min(100 + 20 * records, 3_600_000);

/** A draft this old was left by a process that died. */
const DRAFT_LIFETIME = MARK_LIFETIME;

/** How long a sweep that is killed may keep others from a value, in ms. */
const REMOVAL_LEASE = 2000;

const sweepDrafts = async (folder: string): Promise<void> => {
  for (const draft of await list(folder))
    if (parseTicket(draft).startedAt < Date.now() - DRAFT_LIFETIME) await removeAll(join(folder, draft));
};

/** Removes the entries that have expired or are damaged, and gives the tickets of the rest. */
const sweepEntries = async (folder: string): Promise<unknown[]> => {
  const tickets: unknown[] = [];
  for (const name of await list(folder)) {
    const text = await readText(join(folder, name));
    const record = decodeIfWhole(text);
    if (record !== undefined && !hasExpired(record)) tickets.push(ticketOf(record));
    else if (text !== undefined) await removeFile(join(folder, name));
  }
  return tickets;
};

/** Under its key's lock, or the removal could land on the count or the code that has just taken its place. */
const removeIfExpired = async (root: string, name: string): Promise<void> => {
  const path = join(root, 'values', name);
  const holding = await takeLocks(join(root, 'locks'), [name], REMOVAL_LEASE);
  try {
    if (holding && hasExpired(await readRecord(path))) await removeFile(path);
  } finally {
    await holding?.release();
  }
};

/** Gives the number of values that are left. A damaged one may be a user's unsent work, and stays. */
const sweepValues = async (root: string): Promise<number> => {
  let left = 0;
  for (const name of await list(join(root, 'values'))) {
    if (hasExpired(await readRecord(join(root, 'values', name)))) await removeIfExpired(root, name);
    else left++;
  }
  return left;
};

/** A write is a draft first and an entry then, so it is looked for in that order. */
const isInUse = async (folder: string, ticket: string): Promise<boolean> =>
  (await exists(join(folder, 'drafts', ticket))) ||
  ticketOf(await readRecord(entryPathOf(folder, parseTicket(ticket).name))) === ticket;

/** Gives the number of entries that are left. */
const sweepClient = async (folder: string): Promise<number> => {
  await sweepDrafts(join(folder, 'drafts'));
  await sweepMarks(join(folder, 'marks'));
  const tickets = new Set(await sweepEntries(join(folder, 'entries')));
  for (const kind of await list(join(folder, 'links'))) {
    for (const links of await linksOfKind(folder, kind)) {
      for (const ticket of await list(links))
        if (!tickets.has(ticket) && !(await isInUse(folder, ticket))) await removeFile(join(links, ticket));
      // It fails unless the folder is empty.
      await rmdir(links).catch(ignore);
    }
  }
  return tickets.size;
};

/** Gives the number of records that are left. */
const sweep = async (root: string): Promise<number> => {
  await sweepDrafts(join(root, 'drafts'));
  await sweepDrafts(join(root, 'locks', 'drafts'));
  await sweepLocks(join(root, 'locks'));
  let records = await sweepValues(root);
  for (const client of await list(join(root, 'cache'))) records += await sweepClient(join(root, 'cache', client));
  return records;
};

/** Gives the function to call after each change. It has the store swept in the background, now or after a rest. */
export const createSweeper = (root: string): (() => void) => {
  let isBusy = false;
  let isWanted = false;

  const sweepIfWanted = async (): Promise<void> => {
    isBusy = isWanted;
    if (!isWanted) return;
    isWanted = false;
    // What makes a sweep fail makes reads and writes fail too, and those are reported.
    const records = await sweep(root).catch(() => 0);
    setTimeout(() => void sweepIfWanted(), restAfter(records)).unref();
  };

  return () => {
    isWanted = true;
    if (!isBusy) void sweepIfWanted();
  };
};
