import { setTimeout } from 'node:timers/promises';
import { UNLABELLED } from '../../../core/cache/labels.ts';
import { decode, encode } from '../codec.ts';
import { digest } from '../digest.ts';
import { isOutdatedBy, isPattern, MARK_DELAY, marksAgainst } from '../marks.ts';
import type { Removal, Shelf } from '../shelf.ts';
import { createClock, type RedisTime } from './clock.ts';
import type { Redis } from './connection.ts';
import { READ, REMOVE, WRITE } from './scripts.ts';

/** How often a write goes back to test its patterns against new marks, before it leaves the entry unstored. */
const MOST_ROUNDS = 5;

/** Redis cannot parse JSON that holds half of a surrogate pair. */
const toJson = (value: unknown): string =>
  JSON.stringify(value, (_name, part: unknown) => (typeof part === 'string' ? Buffer.from(part).toString() : part));

export const createRedisShelf = (redis: Redis, prefix: string): Shelf => {
  const offsetFrom = createClock();

  const remove = async (removal: Removal): Promise<string[]> => {
    const { all, names, labels, scan, spared, marks } = removal;
    const input = { names, labels: all ? [UNLABELLED] : labels, scan: scan?.kind, spared, marks };
    return (await redis.script(REMOVE, prefix, toJson(input))) as string[];
  };

  return {
    nameOf: digest,

    async read(name) {
      const sentAt = Date.now();
      const [time, text] = (await redis.script(READ, prefix, name)) as [RedisTime, string?];
      // The request that follows a miss is then known to be later than every mark left so far.
      offsetFrom(sentAt, time);
      return text && decode(text);
    },

    async write(name, record) {
      const [, keepUntil, , { askedAt, labels }] = record;
      const text = encode(record);
      const sentAt = Date.now();
      const { least, most } = offsetFrom(sentAt, (await redis.command('time')) as RedisTime);
      const times = [askedAt + least, askedAt + most + 1, Math.ceil(keepUntil + least)];
      const args = [name, text, toJson(['*', ...labels]), ...times, toJson(marksAgainst(name, labels))];

      const tested: string[] = [];
      for (let round = 1; round <= MOST_ROUNDS; round++) {
        const forPatterns = labels.some(isPattern) ? [toJson(tested)] : [];
        const untested = (await redis.script(WRITE, prefix, ...args, ...forPatterns)) as string[];
        if (!untested.length || isOutdatedBy(untested, name, labels)) return;
        tested.push(...untested);
      }
    },

    async remove(removal) {
      if (removal.marks.length) await setTimeout(MARK_DELAY);
      const labels = (await remove(removal)).filter(label => removal.scan?.matches(label));
      if (labels.length) await remove({ ...removal, names: [], labels, scan: undefined, marks: [] });
    },
  };
};
