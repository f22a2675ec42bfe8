import { isSelected } from '../../../core/cache/selection.ts';
import { hash } from '../../../core/values/hash.ts';
import { CACHE_KEYS } from '../make-room.ts';
import { isOutdatedBy, MARK_LIFETIME } from '../marks.ts';
import { isLaterAnswer, type Removal, type Shelf } from '../shelf.ts';
import { cardOf, keyFor, keysNamed, MARKS, type Card } from './cards.ts';

export interface Table {
  keys(prefix: string): string[] | Promise<string[]>;
  get(key: string): unknown;
  set(key: string, value: unknown): void;
  delete(key: string): void;
}

/** Runs work on the table with no other work of this tab in between, and resolves once it is stored. */
export type Transact = <Result>(
  mode: 'readonly' | 'readwrite',
  work: (table: Table) => Promise<Result>,
) => Promise<Result>;

const isHit = (removal: Removal, { name, labels }: Card): boolean => {
  const { all, names, spared } = removal;
  if (all) return true;
  if (!name || name === MARKS) return false;
  if (names.includes(name)) return true;
  if (spared.names.includes(name) || labels.some(label => spared.labels.includes(label))) return false;
  return isSelected(removal, labels);
};

export const createBrowserShelf = (transact: Transact, prefix: string): Shelf => {
  /** Deletes what has expired, whichever client stored it, and gives this client's other cards. */
  const sweep = async (table: Table): Promise<Card[]> => {
    const now = Date.now();
    const own: Card[] = [];
    for (const card of (await table.keys(CACHE_KEYS)).map(cardOf)) {
      if (card.keepUntil <= now) table.delete(card.key);
      else if (card.key.startsWith(prefix)) own.push(card);
    }
    return own;
  };

  return {
    nameOf: hash,

    read: name =>
      transact('readonly', async table => {
        // Two tabs that write to web storage at once leave a record each.
        const cards = (await table.keys(keysNamed(prefix, name))).map(cardOf);
        const [latest] = cards.sort((one, other) => other.at - one.at);
        return latest && table.get(latest.key);
      }),

    write: (name, record) =>
      transact('readwrite', async table => {
        const [, keepUntil, , { askedAt, labels }] = record;
        const cards = await sweep(table);
        const marks = cards.flatMap(card => (card.name === MARKS && card.at > askedAt ? card.labels : []));
        const stored = cards.filter(card => card.name === name);
        if (isOutdatedBy(marks, name, labels) || stored.some(card => isLaterAnswer(card.at, askedAt))) return;
        for (const { key } of stored) table.delete(key);
        table.set(keyFor(prefix, { name, at: askedAt, keepUntil, labels }), record);
      }),

    remove(removal) {
      const at = Date.now();
      const marks = { name: MARKS, at, keepUntil: at + MARK_LIFETIME, labels: removal.marks };
      return transact('readwrite', async table => {
        const cards = marks.labels.length ? await sweep(table) : (await table.keys(prefix)).map(cardOf);
        for (const card of cards) if (isHit(removal, card)) table.delete(card.key);
        if (marks.labels.length) table.set(keyFor(prefix, marks), 0);
      });
    },
  };
};
