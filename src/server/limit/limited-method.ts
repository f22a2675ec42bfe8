import type { Method } from '../../core/send/method.ts';
import { Aborter, type Signal } from '../../core/values/aborter.ts';
import { wait } from '../../timing/wait.ts';
import { checkWholeNumbers, warnOfNoEffect } from '../checks.ts';
import { HookedMethod } from '../hooked-method.ts';
import { putOff } from '../put-off.ts';
import { RateLimitError, type LimitCount } from '../rate-limit-error.ts';
import { unlessAborted } from '../signals.ts';
import type { Counter, Tally, Window } from './counter.ts';

/** @internal What one limited method counts by. */
export interface Account extends Window {
  name: string;
  /** The least time between two points, in ms. */
  gap: number;
  counter: Counter;
  keyOf(): string;
  /** Whether `set` and `delete` give what alova's do, which say nothing of the count. */
  isForAlova: boolean;
}

const toCount = ({ points }: Account, { consumed, timeLeft, isNew }: Tally): LimitCount => ({
  consumedPoints: consumed,
  remainingPoints: Math.max(0, points - consumed),
  msBeforeNext: timeLeft < Infinity ? timeLeft : -1,
  isFirstInDuration: isNew,
});

const spend = async (account: Account, spent: number, signal: Signal): Promise<LimitCount> => {
  const { name, points, duration, gap, counter } = account;
  const key = account.keyOf();
  const tally = await counter.add(key, spent, account);
  if (tally.consumed > points) {
    const problem = `The limit "${name}" of ${points} in ${duration} ms is used up.`;
    throw new RateLimitError(problem, tally.timeLeft, toCount(account, tally));
  }
  const delay = gap > 0 && spent > 0 ? await counter.bookTurn(key, Math.ceil(gap * spent)) : 0;
  if (delay > 0) await wait(delay, signal);
  return toCount(account, { ...tally, timeLeft: Math.max(0, tally.timeLeft - delay) });
};

/**
 * A method whose sends each spend a point. Its other functions work on the count of its key, and send nothing.
 *
 * @example
 * const attempt = limit(client.Post('/sessions', { user, password }), { key: user });
 * await attempt;
 * await attempt.delete(); // forgets the earlier tries
 */
export class LimitedMethod<Data = unknown> extends HookedMethod<Data> {
  readonly #account: Account;

  /** @internal */
  constructor(method: Method<Data>, account: Account) {
    super(method, {
      around: ({ signal, ...sending }, next) =>
        putOff(method, signal, async checkUser => {
          await unlessAborted(signal, () => spend(account, 1, signal));
          checkUser();
          return next({ ...sending, signal });
        }),
    });
    this.#account = account;
  }

  /** Gives `null` if the key has no window open. It has no options, and warns of any. */
  async get(options?: object): Promise<LimitCount | null> {
    for (const name of Object.keys(options ?? {})) warnOfNoEffect('get', name, 'on a limited method');
    const tally = await this.#account.counter.get(this.#account.keyOf());
    return tally ? toCount(this.#account, tally) : null;
  }

  /** Opens a window of `duration` ms in which this many points are used. With 0 it never ends. Default: the limiter's. */
  async set(points: number, duration?: number): Promise<LimitCount> {
    checkWholeNumbers('set', { points: [points, 0], duration: [duration ?? 0, 0] });
    const count = await this.#replace(points, duration ?? this.#account.duration);
    return this.#account.isForAlova ? { ...count, remainingPoints: 0 } : count;
  }

  /** Spends points as a send does, and so rejects with a `RateLimitError` over the limit. */
  async consume(points = 1): Promise<LimitCount> {
    checkWholeNumbers('consume', { points: [points, 0] });
    return spend(this.#account, points, new Aborter());
  }

  /** Spends points, be it over the limit. */
  async penalty(points = 1): Promise<LimitCount> {
    checkWholeNumbers('penalty', { points: [points, 0] });
    return this.#add(points);
  }

  /** Gives points back for this window, be it more than were spent. */
  async reward(points = 1): Promise<LimitCount> {
    checkWholeNumbers('reward', { points: [points, 0] });
    return this.#add(-points);
  }

  /** Refuses the key for `duration` ms. With 0, until `delete` is called. */
  async block(duration: number): Promise<LimitCount> {
    checkWholeNumbers('block', { duration: [duration, 0] });
    return this.#replace(this.#account.points + 1, duration);
  }

  /** Forgets the key's count and block, and gives whether it had one. Under `createAlova` it always gives true. */
  async delete(): Promise<boolean> {
    return (await this.#account.counter.delete(this.#account.keyOf())) || this.#account.isForAlova;
  }

  async #add(points: number): Promise<LimitCount> {
    const account = this.#account;
    return toCount(account, await account.counter.add(account.keyOf(), points, { ...account, blockDuration: 0 }));
  }

  async #replace(consumed: number, duration: number): Promise<LimitCount> {
    const timeLeft = duration || Infinity;
    await this.#account.counter.set(this.#account.keyOf(), consumed, timeLeft);
    return toCount(this.#account, { consumed, timeLeft, isNew: false });
  }
}
