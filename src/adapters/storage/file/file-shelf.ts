import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { Label } from '../../../core/cache/labels.ts';
import { encode } from '../codec.ts';
import { digest } from '../digest.ts';
import { isOutdatedBy, MARK_DELAY } from '../marks.ts';
import { isLaterAnswer, isUsableRecord, type EntryRecord, type Removal, type Shelf } from '../shelf.ts';
import { draftFor, exists, list, publish, readRecord, removeFile, replaceFile, writeText } from './files.ts';
import { entryPathOf, idOf, linkPathOf, namesLinkedTo, removeEntries, textPathOf } from './folder.ts';
import { appendMarks, marksSince } from './mark-log.ts';

/*
 * There are no locks, which a killed process would leave behind. A writer makes its draft and its links and then
 * reads the marks. A remover leaves its marks and then reads the links and the drafts. So whichever way they
 * interleave, either the writer sees the mark, or the remover sees the draft or the entry.
 */
export const createFileShelf = (folder: string, onChange: () => void): Shelf => {
  const marksFolder = join(folder, 'marks');

  const isLinked = async (name: string, labels: Label[]): Promise<boolean> => {
    const paths = labels.map(idOf).flatMap(id => [linkPathOf(folder, id, name), textPathOf(folder, id) ?? []].flat());
    return (await Promise.all(paths.map(exists))).every(Boolean);
  };

  const link = async (name: string, label: Label): Promise<void> => {
    const id = idOf(label);
    await writeText(linkPathOf(folder, id, name), '');
    const textPath = textPathOf(folder, id);
    if (textPath && !(await exists(textPath))) await replaceFile(textPath, encode(label));
  };

  /** An entry without its links is one that an invalidation was removing, or would miss. */
  const read = async (name: string): Promise<EntryRecord | undefined> => {
    const record = await readRecord(entryPathOf(folder, name));
    return isUsableRecord(record) && (await isLinked(name, record[3].labels)) ? record : undefined;
  };

  const idsHitBy = async ({ labels, scan, matches }: Removal): Promise<string[]> => {
    const ids = labels.map(idOf);
    for (const id of scan ? await list(join(folder, scan)) : []) {
      const label = await readRecord(textPathOf(folder, id)!);
      if (typeof label !== 'string' || matches!(label)) ids.push(id);
    }
    return ids;
  };

  /** Takes a label's entries out of its links, and gives their names. */
  const unlink = async (id: string, { spared }: Removal): Promise<string[]> => {
    const linked = await namesLinkedTo(folder, id);
    if (!linked.length) return [];
    const sparedByLabel = await Promise.all(spared.labels.map(label => namesLinkedTo(folder, idOf(label))));
    const kept = new Set([...spared.names, ...sparedByLabel.flat()]);
    const names = linked.filter(name => !kept.has(name));
    await Promise.all(names.map(name => removeFile(linkPathOf(folder, id, name))));
    return names;
  };

  return {
    nameOf: digest,
    read,

    async write(name, record) {
      const { askedAt, labels } = record[3];
      const path = entryPathOf(folder, name);
      const stored = await read(name);
      if (stored && isLaterAnswer(stored[3].askedAt, askedAt)) return;
      // New links would bring an entry back to life that has lost its own.
      if (!stored) await removeFile(path);

      const draft = draftFor(path);
      try {
        await writeText(draft, encode(record));
        await Promise.all(labels.map(label => link(name, label)));
        if (!isOutdatedBy(await marksSince(marksFolder, askedAt), name, labels)) await publish(draft, path);
      } finally {
        await removeFile(draft);
        onChange();
      }
    },

    async remove(removal) {
      if (removal.marks.length) {
        await setTimeout(MARK_DELAY);
        await appendMarks(marksFolder, removal.marks);
      }
      if (removal.all) {
        await removeEntries(folder, 'all');
      } else {
        const linked = await Promise.all((await idsHitBy(removal)).map(id => unlink(id, removal)));
        await removeEntries(folder, [...removal.names, ...linked.flat()]);
      }
      if (removal.marks.length) onChange();
    },
  };
};
