/* What a folder or a Redis really holds, seen past the store. */
import { readdir, readFile } from 'node:fs/promises';
import { join, relative } from 'node:path';

/** Each path with its text, which is `null` for a folder and for a file that has just gone. */
export const filesIn = async directory => {
  const found = await readdir(directory, { withFileTypes: true }).catch(() => []);
  const files = {};
  for (const entry of found) {
    const path = join(directory, entry.name);
    files[entry.name] = entry.isFile() ? await readFile(path, 'utf8').catch(() => null) : null;
    if (!entry.isDirectory()) continue;
    for (const [name, text] of Object.entries(await filesIn(path))) files[relative(directory, join(path, name))] = text;
  }
  return files;
};

const READERS = {
  string: (admin, key) => admin.get(key),
  hash: (admin, key) => admin.hgetall(key),
  zset: async (admin, key) => (await admin.zrange(key, '0', '-1', 'WITHSCORES')).flat(),
  none: () => [],
};

/** Each key with a string, a hash as an object, or a sorted set as a list of members and scores. */
export const keysIn = async admin => {
  const keys = {};
  for (const key of (await admin.keys('*')).sort()) keys[key] = await READERS[await admin.type(key)](admin, key);
  return keys;
};
