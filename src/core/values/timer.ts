export type Timer = ReturnType<typeof setTimeout>;

/** A timer set for longer than this fires at once. It is almost 25 days. */
export const LONGEST_DELAY = 2 ** 31 - 1;

export const startTimer = (callback: () => void, delay: number): Timer =>
  setTimeout(callback, Math.min(delay, LONGEST_DELAY));
