/** How the keys of every client's cache start. Those of the offline queue and of drafts do not. */
export const CACHE_KEYS = 'reqwell:';

export const keysIn = (storage: Storage, prefix: string): string[] =>
  Array.from({ length: storage.length }, (_, index) => storage.key(index) ?? '').filter(key => key.startsWith(prefix));

const isFull = (error: unknown): boolean => (error as Error | undefined)?.name === 'QuotaExceededError';

/** Stores a text. While there is no room, it removes the keys that `evictionOrder` gives, a `share` of them at a time. */
export const setMakingRoom = (
  storage: Storage,
  key: string,
  text: string,
  evictionOrder: () => string[],
  share = 0,
): void => {
  const evicted = new Map<string, string>();
  let candidates: string[] | undefined;
  for (;;) {
    try {
      return storage.setItem(key, text);
    } catch (error) {
      candidates ??= isFull(error) ? evictionOrder() : [];
      if (candidates.length === 0) {
        // A value that can never fit must not cost the whole cache.
        for (const record of evicted) storage.setItem(...record);
        throw error;
      }
      for (const candidate of candidates.splice(0, Math.max(candidates.length * share, 1))) {
        evicted.set(candidate, storage.getItem(candidate) ?? '');
        storage.removeItem(candidate);
      }
    }
  }
};
