import { isThenable } from './kinds.ts';

export type Awaitable<Value> = Value | PromiseLike<Value>;

export const ignore = (): void => {};

/** Runs a user's callback so that its failure, sync or async, is reported and breaks nothing else. */
export const isolate = async (callback: () => unknown): Promise<void> => {
  try {
    await callback();
  } catch (error) {
    console.error(error);
  }
};

/** Goes on with what a callback gave: at once, unless that is a promise. */
export const whenReady = <Value, Result>(
  value: Awaitable<Value>,
  use: (value: Value) => Awaitable<Result>,
): Awaitable<Result> => (isThenable(value) ? (value as PromiseLike<Value>).then(use) : use(value));

/** A promise for all of the work, or nothing if there is none to wait for. */
export const allOf = (work: unknown[]): Promise<unknown> | undefined =>
  work.some(Boolean) ? Promise.all(work) : undefined;

/** What a callback gave, where nothing can wait for a promise, as in a render. */
export const atOnce = <Value>(option: string, value: Value): Value => {
  if (value instanceof Promise) throw new TypeError(`\`${option}\` must give its value at once, not a promise.`);
  return value;
};
