import { rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import { ignore } from '../../../core/isolate.ts';
import { MARK_LIFETIME } from '../marks.ts';
import { hasExpired } from '../shelf.ts';
import { decodeIfWhole, exists, list, parseTicket, readRecord, readText, removeFile } from './files.ts';
import { entryPathOf, linksOfKind, ticketOf } from './folder.ts';
import { sweepMarks } from './mark-log.ts';

/** The pause after a sweep is this many times as long as the sweep, however much the directory holds. */
const REST_FACTOR = 50;

/** A draft this old was left by a process that died. */
const DRAFT_LIFETIME = MARK_LIFETIME;

const sweepDrafts = async (folder: string): Promise<void> => {
  for (const draft of await list(folder))
    if (parseTicket(draft).startedAt < Date.now() - DRAFT_LIFETIME) await removeFile(join(folder, draft));
};

/** Removes what has expired or is damaged, and gives the tickets of the rest. */
const sweepRecords = async (folder: string): Promise<Set<unknown>> => {
  const tickets = new Set();
  for (const name of await list(folder)) {
    const text = await readText(join(folder, name));
    const record = decodeIfWhole(text);
    if (record !== undefined && !hasExpired(record)) tickets.add(ticketOf(record));
    else if (text !== undefined) await removeFile(join(folder, name));
  }
  return tickets;
};

/** A write is a draft first and an entry then, so it is looked for in that order. */
const isInUse = async (folder: string, ticket: string): Promise<boolean> =>
  (await exists(join(folder, 'drafts', ticket))) ||
  ticketOf(await readRecord(entryPathOf(folder, parseTicket(ticket).name))) === ticket;

const sweepClient = async (folder: string): Promise<void> => {
  await sweepDrafts(join(folder, 'drafts'));
  await sweepMarks(join(folder, 'marks'));
  const tickets = await sweepRecords(join(folder, 'entries'));
  for (const kind of await list(join(folder, 'links'))) {
    for (const links of await linksOfKind(folder, kind)) {
      for (const ticket of await list(links))
        if (!tickets.has(ticket) && !(await isInUse(folder, ticket))) await removeFile(join(links, ticket));
      // It fails unless the folder is empty.
      await rmdir(links).catch(ignore);
    }
  }
};

const sweep = async (root: string): Promise<void> => {
  await sweepDrafts(join(root, 'drafts'));
  await sweepRecords(join(root, 'values'));
  for (const client of await list(join(root, 'cache'))) await sweepClient(join(root, 'cache', client)).catch(ignore);
};

/** Gives the function to call after each change. It has the store swept in the background, now or after a rest. */
export const createSweeper = (root: string): (() => void) => {
  let isBusy = false;
  let isWanted = false;

  const sweepIfWanted = async (): Promise<void> => {
    isBusy = isWanted;
    if (!isWanted) return;
    isWanted = false;
    const start = performance.now();
    // What makes a sweep fail makes reads and writes fail too, and those are reported.
    await sweep(root).catch(ignore);
    setTimeout(() => void sweepIfWanted(), (performance.now() - start) * REST_FACTOR).unref();
  };

  return () => {
    isWanted = true;
    if (!isBusy) void sweepIfWanted();
  };
};
