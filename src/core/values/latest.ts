/** Drops a map's oldest items until it has at most `count`. */
export const keepLatest = (map: Map<string, unknown>, count: number): void => {
  for (const key of map.keys()) {
    if (map.size <= count) return;
    map.delete(key);
  }
};

/** Makes this item the latest of a map that holds at most `count`. */
export const setLatest = <Value>(map: Map<string, Value>, key: string, value: Value, count: number): void => {
  map.delete(key);
  map.set(key, value);
  if (map.size > count) keepLatest(map, count);
};
