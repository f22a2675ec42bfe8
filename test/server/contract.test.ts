import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { eventually, loadLibrary, temporaryFolder } from '../support/processes.ts';
import { filesIn, keysIn } from '../support/raw-stores.ts';
import { describeWithRedis, REDIS_LIBRARIES, startRedis } from '../support/redis.ts';
import { startServer } from '../support/server.ts';
import { starter, STORE_CONTRACT } from '../support/store-contract.ts';

const withVersion = (text, version) => JSON.stringify(JSON.parse(text).with(2, version));

const holdsContract = prepare =>
  it.each(STORE_CONTRACT.map(each => [each.title, each]))('%s', async (_title, { run, expected }) => {
    const { open, ...raw } = await prepare();
    const errors = [];
    const load = async () => {
      const library = await loadLibrary();
      return { library, store: await open(library) };
    };
    const start = starter(load, (await startServer()).url, errors);
    expect(await run({ start, until: eventually, ...raw })).toEqual(expected);
    expect(errors).toEqual([]);
  });

describe('fileStorage', () =>
  holdsContract(async () => {
    const directory = await temporaryFolder();
    return {
      open: library => library.fileStorage({ directory }),
      records: async () => Object.entries(await filesIn(directory)).map(String),
      async setFormatVersion(version) {
        for (const [path, text] of Object.entries(await filesIn(directory)))
          if (path.includes('entries/')) await writeFile(join(directory, path), withVersion(text, version));
      },
    };
  }));

for (const name of REDIS_LIBRARIES) {
  describeWithRedis(`redisStorage on ${name}`, () =>
    holdsContract(async () => {
      const { admin, connect } = await startRedis();
      return {
        open: async library => library.redisStorage(await connect(name), { prefix: 'test:' }),
        // Each member of a sorted set counts as a record.
        records: async () =>
          Object.entries(await keysIn(admin)).flatMap(([key, value]) =>
            [value].flat().map(part => JSON.stringify([key, part])),
          ),
        async setFormatVersion(version) {
          for (const [key, { record }] of Object.entries(await keysIn(admin)))
            if (record) await admin.hset(key, 'record', withVersion(record, version));
        },
      };
    }),
  );
}
