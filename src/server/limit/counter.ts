import { NEVER } from '../../core/cache/policy.ts';
import type { OpenLedger, Kept } from '../ledger.ts';

export interface Tally {
  consumed: number;
  /** In ms. It may be `Infinity`. */
  timeLeft: number;
  /** Whether this step opened the window. */
  isNew: boolean;
}

export interface Window {
  points: number;
  /** It may be `Infinity`. */
  duration: number;
  /** The least time that the window has left after a step that takes the count past `points`. */
  blockDuration: number;
}

/** Where a limiter's counts are kept. Each call is one atomic step. */
export interface Counter {
  get(key: string): Promise<Tally | undefined>;
  /** Opens the window, unless the key has one. */
  add(key: string, points: number, window: Window): Promise<Tally>;
  set(key: string, consumed: number, lifetime: number): Promise<unknown>;
  /** Gives whether the key had a count. */
  delete(key: string): Promise<boolean>;
  /** Books a turn of this length after those that the key has booked, and gives the time until it starts. */
  bookTurn(key: string, length: number): Promise<number>;
}

const toTally = ({ value, expiresAt }: Kept<number>, isNew = false): Tally => ({
  consumed: value,
  timeLeft: expiresAt < NEVER ? Math.max(1, expiresAt - Date.now()) : Infinity,
  isNew,
});

export const createLedgerCounter = (open: OpenLedger): Counter => {
  const counts = open<number>('count');
  /** Only their expiry counts, which is when the key's last turn ends. */
  const turns = open<true>('turn');
  return {
    get: key => counts.update(key, kept => [kept, kept && toTally(kept)]),
    add: (key, points, window) =>
      counts.update(key, kept => {
        const { value, expiresAt } = kept ?? { value: 0, expiresAt: Math.min(Date.now() + window.duration, NEVER) };
        const goesOver = value <= window.points && value + points > window.points;
        const blockedUntil = goesOver ? Date.now() + window.blockDuration : 0;
        const next = { value: value + points, expiresAt: Math.max(expiresAt, blockedUntil) };
        return [next, toTally(next, !kept)];
      }),
    set: (key, value, lifetime) =>
      counts.update(key, () => [{ value, expiresAt: Math.min(Date.now() + lifetime, NEVER) }, undefined]),
    delete: key => counts.update(key, kept => [undefined, kept !== undefined]),
    bookTurn: (key, length) =>
      turns.update(key, kept => {
        const now = Date.now();
        const startsAt = kept?.expiresAt ?? now;
        return [{ value: true, expiresAt: startsAt + length }, startsAt - now];
      }),
  };
};
