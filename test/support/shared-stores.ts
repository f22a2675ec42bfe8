import { setImmediate } from 'node:timers/promises';
import { fileStorage, redisStorage } from 'reqwell/server';
import { describe } from 'vitest';
import { temporaryFolder } from './processes.ts';
import { describeWithRedis, REDIS_LIBRARIES, startRedis } from './redis.ts';

/**
 * Runs a suite on each store that processes can share. `start` makes the place for one test, and gives `open`, which
 * makes another store there, and the `settings` with which a worker does.
 */
export const describeOnSharedStores = (name, body, libraries = REDIS_LIBRARIES) => {
  describe(`${name} on files`, () =>
    body(async () => {
      const directory = await temporaryFolder();
      return { open: async () => fileStorage({ directory }), settings: { directory } };
    }));
  for (const library of libraries) {
    describeWithRedis(`${name} on a store on ${library}`, () =>
      body(async () => {
        const redis = await startRedis();
        return {
          open: async () => redisStorage(await redis.connect(library)),
          settings: { redisUrl: redis.url, library },
        };
      }),
    );
  }
};

/** An app's own store: async, with JSON in between, and with no lock or expiry. */
export const slowStore = (texts = new Map()) => ({
  get: key => setImmediate(JSON.parse(texts.get(key) ?? 'null')),
  set: async (key, value) => void texts.set(key, await setImmediate(JSON.stringify(value))),
  remove: async key => void texts.delete(await setImmediate(key)),
});

/** Runs a suite wherever counts and codes can be kept. `place` gives the options for it, with a store as `storeOption`. */
export const describeInEachPlace = (name, storeOption, body) => {
  describe(`${name} in memory`, () => body(async () => ({})));
  describe(`${name} in an app's own store`, () => body(async () => ({ [storeOption]: slowStore() })));
  describeOnSharedStores(name, start => body(async () => ({ [storeOption]: await (await start()).open() })), ['redis']);
  for (const library of REDIS_LIBRARIES) {
    describeWithRedis(`${name} on ${library}`, () =>
      body(async () => ({ redis: await (await startRedis()).connect(library) })),
    );
  }
};
