/** Sets a key, and drops the oldest one if that makes too many. */
export const setBounded = <Value>(map: Map<string, Value>, key: string, value: Value, limit: number): void => {
  if (map.set(key, value).size > limit) map.delete(map.keys().next().value!);
};
