import { rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import { ignore } from '../../../core/isolate.ts';
import { MARK_LIFETIME } from '../marks.ts';
import { hasExpired } from '../shelf.ts';
import { decodeIfWhole, exists, list, parseDraft, readText, removeFile } from './files.ts';
import { entryPathOf, linkPathOf, namesLinkedTo, removeEntries, textPathOf } from './folder.ts';
import { sweepMarks } from './mark-log.ts';

/** The pause after a sweep is this many times as long as the sweep, however much the directory holds. */
const REST_FACTOR = 50;

/** A draft this old was left by a process that died. */
const DRAFT_LIFETIME = MARK_LIFETIME;

const sweepDrafts = async (folder: string): Promise<void> => {
  for (const draft of await list(folder))
    if (parseDraft(draft).startedAt < Date.now() - DRAFT_LIFETIME) await removeFile(join(folder, draft));
};

const sweepRecords = async (folder: string): Promise<void> => {
  for (const name of await list(folder)) {
    const text = await readText(join(folder, name));
    const record = decodeIfWhole(text);
    if (text !== undefined && (record === undefined || hasExpired(record))) await removeFile(join(folder, name));
  }
};

/** An entry that is being written is a draft first, so it is looked for in that order. */
const isInUse = async (folder: string, name: string): Promise<boolean> =>
  (await exists(entryPathOf(folder, name))) ||
  (await list(join(folder, 'drafts'))).some(draft => parseDraft(draft).name === name) ||
  exists(entryPathOf(folder, name));

const sweepLabel = async (folder: string, id: string): Promise<void> => {
  for (const name of await namesLinkedTo(folder, id)) {
    if (await isInUse(folder, name)) continue;
    await removeFile(linkPathOf(folder, id, name));
    // If a writer came in between, its entry now lacks a link.
    await removeEntries(folder, [name]);
  }
  const wasEmpty = await rmdir(join(folder, 'links', id)).then(
    () => true,
    () => false,
  );
  const textPath = textPathOf(folder, id);
  if (!wasEmpty || !textPath) return;
  await removeFile(textPath);
  await removeEntries(folder, await namesLinkedTo(folder, id));
};

const sweep = async (root: string): Promise<void> => {
  await sweepDrafts(join(root, 'drafts'));
  await sweepRecords(join(root, 'values'));
  for (const client of await list(join(root, 'cache'))) {
    const folder = join(root, 'cache', client);
    await sweepDrafts(join(folder, 'drafts'));
    await sweepRecords(join(folder, 'entries'));
    await sweepMarks(join(folder, 'marks'));
    for (const id of await list(join(folder, 'links'))) await sweepLabel(folder, id);
  }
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
