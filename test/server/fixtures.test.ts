import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { loadLibrary, temporaryFolder } from '../support/processes.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';
import { startServer } from '../support/server.ts';
import { starter } from '../support/store-contract.ts';
import { FIXTURE, readFixture } from '../support/store-fixtures.ts';

const openWith = async makeStore => {
  const load = async () => {
    const library = await loadLibrary();
    return { library, store: makeStore(library) };
  };
  return FIXTURE.open(starter(load, (await startServer()).url, []));
};

it('fileStorage opens what version 1 of the format stored', async () => {
  const directory = await temporaryFolder();
  for (const [path, text] of Object.entries(await readFixture('files.json'))) {
    await mkdir(dirname(join(directory, path)), { recursive: true });
    await writeFile(join(directory, path), text);
  }
  expect(await openWith(library => library.fileStorage({ directory }))).toEqual(FIXTURE.expected);
});

describeWithRedis('redisStorage', () => {
  it('opens what version 1 of the format stored', async () => {
    const { admin } = await startRedis();
    for (const [key, value] of Object.entries(await readFixture('redis.json'))) {
      if (typeof value === 'string') await admin.set(key, value);
      else if (Array.isArray(value)) await admin.zadd(key, ...value.toReversed());
      else await admin.hset(key, value);
    }
    expect(await openWith(library => library.redisStorage(admin))).toEqual(FIXTURE.expected);
  });
});
