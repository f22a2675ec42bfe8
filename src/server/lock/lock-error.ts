/**
 * Says that a lock could not be had, or kept.
 *
 * @example
 * const isBusy = (error: unknown) => error instanceof LockError && error.reason === 'timeout';
 */
export class LockError extends Error {
  override name = 'LockError';
  /**
   * `timeout`: others had the lock for too long. `store`: the store failed. In both cases nothing was sent.
   * `lost`: the lock ended before the work did, which may have been carried out even so.
   */
  readonly reason: 'timeout' | 'store' | 'lost';

  constructor(reason: LockError['reason'], problem: string, cause?: unknown) {
    super(problem, cause === undefined ? {} : { cause });
    this.reason = reason;
  }
}
