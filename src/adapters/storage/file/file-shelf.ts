import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { Label } from '../../../core/cache/labels.ts';
import { encode } from '../codec.ts';
import { digest } from '../digest.ts';
import { isOutdatedBy, MARK_DELAY } from '../marks.ts';
import { isLaterAnswer, isUsableRecord, type EntryRecord, type Removal, type Shelf } from '../shelf.ts';
import { createTicket, list, parseTicket, publish, readRecord, removeFile, unlessMissing, writeText } from './files.ts';
import { entryPathOf, labelOf, linksOf, linksOfKind, removeEntries, ticketOf } from './folder.ts';
import { appendMarks, marksSince } from './mark-log.ts';

/*
 * The cache takes no locks, which a killed process would leave. A writer makes its draft and its links and then
 * reads the marks. A remover leaves its marks and then reads the links and the drafts. So whichever way they
 * interleave, either the writer sees the mark, or the remover sees the draft or the entry.
 */
export const createFileShelf = (folder: string, onChange: () => void): Shelf => {
  const marksFolder = join(folder, 'marks');

  /** An entry without its links is one that an invalidation was removing, or would miss. */
  const read = async (name: string): Promise<EntryRecord | undefined> => {
    const record = await readRecord(entryPathOf(folder, name));
    if (!isUsableRecord(record)) return undefined;
    const isLinked = async (label: Label): Promise<boolean> =>
      (await readRecord(join(linksOf(folder, label), `${ticketOf(record)}`))) === label;
    return (await Promise.all(record[3].labels.map(isLinked))).every(Boolean) ? record : undefined;
  };

  const linksHitBy = async ({ labels, scan }: Removal): Promise<string[]> => {
    const hit = labels.map(label => linksOf(folder, label));
    for (const links of scan ? await linksOfKind(folder, scan.kind) : []) {
      const label = await labelOf(links);
      if (label && scan?.matches(label)) hit.push(links);
    }
    return hit;
  };

  /** Removes a label's links, and gives the names of their entries. */
  const unlink = async (links: string, { spared }: Removal): Promise<string[]> => {
    const tickets = await list(links);
    if (!tickets.length) return [];
    const sparedTickets = new Set((await Promise.all(spared.labels.map(label => list(linksOf(folder, label))))).flat());
    const hit = tickets.filter(
      ticket => !sparedTickets.has(ticket) && !spared.names.includes(parseTicket(ticket).name),
    );
    await Promise.all(hit.map(ticket => removeFile(join(links, ticket))));
    return hit.map(ticket => parseTicket(ticket).name);
  };

  const removeHit = async (removal: Removal): Promise<void> => {
    if (removal.all) return removeEntries(folder, 'all');
    const linked = await Promise.all((await linksHitBy(removal)).map(links => unlink(links, removal)));
    return removeEntries(folder, [...removal.names, ...linked.flat()]);
  };

  return {
    nameOf: digest,
    read,

    async write(name, record) {
      const { askedAt, labels } = record[3];
      const stored = await read(name);
      if (stored && isLaterAnswer(stored[3].askedAt, askedAt)) return;

      const ticket = createTicket(name);
      const draft = join(folder, 'drafts', ticket);
      try {
        await writeText(draft, encode([...record, ticket]));
        await Promise.all(labels.map(label => writeText(join(linksOf(folder, label), ticket), encode(label))));
        if (isOutdatedBy(await marksSince(marksFolder, askedAt), name, labels)) return;
        // A draft that is missing was taken by a removal.
        await unlessMissing(publish(draft, entryPathOf(folder, name)));
      } finally {
        await removeFile(draft);
        onChange();
      }
    },

    async remove(removal) {
      if (!removal.marks.length) return removeHit(removal);
      await setTimeout(MARK_DELAY);
      // A disk too full for the marks can still delete.
      await appendMarks(marksFolder, removal.marks).finally(() => removeHit(removal));
      onChange();
    },
  };
};
