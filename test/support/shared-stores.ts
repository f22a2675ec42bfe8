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
