/** What one key of a limiter has used of its window. */
export interface LimitCount {
  consumedPoints: number;
  remainingPoints: number;
  /** The time until the window ends, in ms, or -1 if it never does. */
  msBeforeNext: number;
  /** Whether this call opened the window. */
  isFirstInDuration: boolean;
}

/**
 * Says that nothing was sent, because it is too soon. A limiter's has the fields of the key's count too.
 *
 * @example
 * if (error instanceof RateLimitError) console.log(`Try again in ${error.retryAfter} ms.`);
 */
export class RateLimitError extends Error implements Partial<LimitCount> {
  override name = 'RateLimitError';
  /** How long to wait before trying again, in ms. It is `Infinity` for a key that is blocked for good. */
  readonly retryAfter: number;
  declare readonly consumedPoints?: number;
  declare readonly remainingPoints?: number;
  declare readonly msBeforeNext?: number;
  declare readonly isFirstInDuration?: boolean;

  constructor(problem: string, retryAfter: number, count?: LimitCount) {
    super(
      `${problem} ${retryAfter === Infinity ? 'It will not be reset by itself.' : `Try again in ${retryAfter} ms.`}`,
    );
    this.retryAfter = retryAfter;
    Object.assign(this, count);
  }
}
