import { readdir, rename, rmdir, unlink } from 'node:fs/promises';
import { join } from 'node:path';
import { ignore } from '../../../core/values/callbacks.ts';
import { inLine } from '../../../timing/in-line.ts';
import { takeOneByOne } from '../one-by-one.ts';
import type { Holding } from '../sharing.ts';
import { codeOf, createTicket, list, publish, removeAll, unlessMissing, wasThere, writeText } from './files.ts';

/*
 *   held/<channel digest>/<ticket>~<end of the lease>   a claim: an empty file that says who has the lock, until when
 *   drafts/<ticket>/                                    such a folder, before it is put in place
 *
 * A lock is taken by renaming a draft, which the system refuses if a folder with a claim is there. So however many
 * find a dead holder's claim at once and remove it, one of them gets the lock. Renewing renames the claim, and nobody
 * removes one but by its whole name. So either a renewal fails, or the removal of the claim that it replaced does.
 */

const lockOf = (folder: string, name: string): string => join(folder, 'held', name);

const claimFor = (ticket: string, lease: number): string => `${ticket}~${Date.now() + lease}`;

const isLive = (claim: string): boolean => Number(claim.split('~')[1]) > Date.now();

/** Windows refuses to rename onto any folder, and says so in its own way. */
const TAKEN = ['ENOTEMPTY', 'EEXIST', ...(process.platform === 'win32' ? ['EPERM'] : [])];

/** It fails unless the folder is empty. */
const removeIfEmpty = (lock: string): Promise<void> => rmdir(lock).catch(ignore);

/** Clears the way unless the lock has a live claim, and gives whether it did. Hidden files would be in the way too. */
const clearUnlessHeld = async (lock: string): Promise<boolean> => {
  const claims = await unlessMissing(readdir(lock));
  if (!claims) return true;
  if (claims.some(isLive)) return false;
  await Promise.all(claims.map(claim => removeAll(join(lock, claim))));
  await removeIfEmpty(lock);
  return true;
};

const hold = (lock: string, ticket: string, firstClaim: string, lease: number): Holding => {
  let claim = firstClaim;
  return {
    renew: () =>
      inLine(ticket, async () => {
        const next = claimFor(ticket, lease);
        const isHeld = await wasThere(rename(join(lock, claim), join(lock, next)));
        if (isHeld) claim = next;
        return isHeld;
      }),
    release: () => inLine(ticket, () => wasThere(unlink(join(lock, claim))).finally(() => removeIfEmpty(lock))),
  };
};

const takeOne = async (folder: string, name: string, lease: number): Promise<Holding | undefined> => {
  const ticket = createTicket(name);
  const claim = claimFor(ticket, lease);
  const draft = join(folder, 'drafts', ticket);
  try {
    await writeText(join(draft, claim), '');
    await publish(draft, lockOf(folder, name));
    return hold(lockOf(folder, name), ticket, claim, lease);
  } catch (error) {
    await removeAll(draft).catch(ignore);
    if (TAKEN.includes(`${codeOf(error)}`)) return undefined;
    throw error;
  }
};

/** Takes locks by their names, which are the digests of their channels. */
export const takeLocks = async (folder: string, names: string[], lease: number): Promise<Holding | undefined> => {
  // Looking first, a waiter takes no lock that it would only have to give back.
  const areFree = await Promise.all(names.map(name => clearUnlessHeld(lockOf(folder, name))));
  return areFree.every(Boolean) ? takeOneByOne(names, name => takeOne(folder, name, lease)) : undefined;
};

/** Removes the locks of dead holders that nobody has asked for since. */
export const sweepLocks = async (folder: string): Promise<void> => {
  for (const name of await list(join(folder, 'held'))) await clearUnlessHeld(lockOf(folder, name));
};
