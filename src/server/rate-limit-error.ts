/** Says that nothing was sent, because it is too soon. */
export class RateLimitError extends Error {
  override name = 'RateLimitError';
  /** How long to wait before trying again, in ms. */
  readonly retryAfter: number;

  constructor(problem: string, retryAfter: number) {
    super(`${problem} Try again in ${retryAfter} ms.`);
    this.retryAfter = retryAfter;
  }
}
