/** Resolves after a time, or rejects with the signal's reason as soon as it aborts. */
export const wait = (time: number, signal: AbortSignal): Promise<void> =>
  new Promise((resolve, reject) => {
    const end = (): void => {
      clearTimeout(timer);
      signal.removeEventListener('abort', end);
      if (signal.aborted) reject(signal.reason);
      else resolve();
    };
    // A timer set for longer than this fires at once.
    const timer = setTimeout(end, Math.min(time, 2 ** 31 - 1));
    signal.addEventListener('abort', end);
    if (signal.aborted) end();
  });
