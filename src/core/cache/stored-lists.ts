import { hash } from '../values/hash.ts';
import { NEVER } from './policy.ts';
import { bucketCountOf, membersOf, type Members, type Records, type StoredRecord } from './records.ts';

/*
 * A list is spread over buckets by the digests of its members, so that a change rewrites one small record however
 * long the list is. Whenever a bucket is too full, the list gains one more, which takes over half the members of one
 * earlier bucket (linear hashing). The first bucket has the list's own name, and knows how many there are.
 */

const BUCKET_SIZE = 12;

/** No label and no entry has a name that starts with `#`. */
const nameOfBucket = (list: string, bucket: number): string => (bucket === 0 ? list : `#${bucket}:${list}`);

/** The greatest power of two that is not above the count. */
const roundOf = (count: number): number => 2 ** (31 - Math.clz32(count));

const bucketFor = (member: string, count: number): number => {
  const round = roundOf(count);
  const bucket = (parseInt(hash(member)) >>> 8) % (round * 2);
  return bucket < count ? bucket : bucket - round;
};

/** The lists that index a store. A member is the name of an entry or of another list. */
export class StoredLists {
  readonly #records: Records;
  readonly #onDamage: (error: unknown) => StoredRecord;

  /** `onDamage` gives what stands in for a record that is to be replaced or removed, and cannot be read. */
  constructor(records: Records, onDamage: (error: unknown) => StoredRecord) {
    this.#records = records;
    this.#onDamage = onDamage;
  }

  async has(list: string, member: string): Promise<boolean> {
    const first = await this.#records.get(list);
    const bucket = bucketFor(member, bucketCountOf(first));
    return member in membersOf(bucket === 0 ? first : await this.#records.get(nameOfBucket(list, bucket)));
  }

  async members(list: string): Promise<string[]> {
    const buckets = await this.#bucketsOf(list, await this.#records.get(list));
    return buckets.flatMap(record => Object.keys(membersOf(record)));
  }

  /** `beforeJoining` runs first if the list does not have the member yet. */
  async add(list: string, member: string, keepUntil: number, beforeJoining?: () => Promise<void>): Promise<void> {
    const first = await this.#get(list);
    const count = bucketCountOf(first);
    const bucket = bucketFor(member, count);
    const members = bucket === 0 ? membersOf(first) : await this.#read(list, bucket);
    if (!(member in members)) await beforeJoining?.();
    members[member] = Math.max(keepUntil, members[member] ?? 0);
    await this.#prune(members, member);
    await this.#write(list, bucket, members, count);
    if (Object.keys(members).length > BUCKET_SIZE) await this.#grow(list, count);
  }

  /** Removes a record, and all that it lists. */
  async drop(name: string): Promise<void> {
    const first = await this.#get(name);
    if (!first) return;
    const buckets = await this.#bucketsOf(name, first);
    await Promise.all(buckets.flatMap(record => Object.keys(membersOf(record))).map(member => this.drop(member)));
    await Promise.all(buckets.map((_record, bucket) => this.#records.remove(nameOfBucket(name, bucket))));
  }

  #get(name: string): Promise<StoredRecord | undefined> {
    return this.#records.get(name).catch(this.#onDamage);
  }

  #bucketsOf(list: string, first?: StoredRecord): Promise<(StoredRecord | undefined)[]> {
    const length = bucketCountOf(first);
    return Promise.all(
      Array.from({ length }, async (_, bucket) => (bucket === 0 ? first : this.#get(nameOfBucket(list, bucket)))),
    );
  }

  async #read(list: string, bucket: number): Promise<Members> {
    return membersOf(await this.#get(nameOfBucket(list, bucket)));
  }

  #write(list: string, bucket: number, members: Members, count: number): unknown {
    const leadsOthers = bucket === 0 && count > 1;
    const keepUntil = leadsOthers ? NEVER : Math.max(0, ...Object.values(members));
    return this.#records.set(nameOfBucket(list, bucket), members, keepUntil, leadsOthers ? count : undefined);
  }

  /** Takes out the members that have expired. A full bucket also loses those whose records are gone. */
  async #prune(members: Members, newest: string): Promise<void> {
    const size = Object.keys(members).length;
    // A list of version 1 may be far longer, and reading all its members at once would take too long.
    const isFull = size > BUCKET_SIZE && size <= BUCKET_SIZE * 2;
    for (const [member, keepUntil] of Object.entries(members)) {
      const isDue = keepUntil < Date.now() || (isFull && member !== newest && !(await this.#get(member)));
      if (!isDue) continue;
      delete members[member];
      await this.drop(member);
    }
  }

  /** First the new bucket, then the count, then the bucket that was divided: if a write fails, no member is out of reach. */
  async #grow(list: string, count: number): Promise<void> {
    const divided = count - roundOf(count);
    const members = Object.entries(await this.#read(list, divided));
    const membersFor = (bucket: number): Members =>
      Object.fromEntries(members.filter(([member]) => bucketFor(member, count + 1) === bucket));
    await this.#write(list, count, membersFor(count), count + 1);
    // The first bucket holds the count, so where that is the one divided, one write does both.
    if (divided > 0) await this.#write(list, 0, await this.#read(list, 0), count + 1);
    await this.#write(list, divided, membersFor(divided), count + 1);
  }
}
