import { mkdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createClient } from 'reqwell';
import { fileStorage } from 'reqwell/server';
import { describe, expect, it } from 'vitest';
import { eventually, loadLibrary, temporaryFolder } from '../support/processes.ts';
import { filesIn } from '../support/raw-stores.ts';
import { startServer } from '../support/server.ts';
import { fakeClock } from '../support/setup.ts';
import { starter } from '../support/store-contract.ts';

const setup = async () => {
  const directory = join(await temporaryFolder(), 'cache');
  const errors = [];
  const load = async () => {
    const library = await loadLibrary();
    return { library, store: library.fileStorage({ directory }) };
  };
  const start = starter(load, (await startServer()).url, errors);
  const read = async app => (await (app ?? (await start())).client.Get('/a', { hitSource: 'save' })).count;
  const pathsLike = async pattern =>
    Object.keys(await filesIn(directory))
      .filter(path => pattern.test(path))
      .map(path => join(directory, path));
  return { directory, errors, start, read, pathsLike };
};

describe('fileStorage', () => {
  it('says what is wrong with its options', () => {
    for (const options of [undefined, '.cache', {}, { directory: '' }])
      expect(() => fileStorage(options)).toThrow('`directory` must be the path of a folder');
  });

  it('keeps its files from other users', async () => {
    const { read, pathsLike } = await setup();
    await read();
    for (const path of await pathsLike(/./)) expect((await stat(path)).mode & 0o077).toBe(0);
  });

  it.each([
    ['an entry that was cut short', /entries\/./, path => writeFile(path, '[{"count":1},')],
    ['an entry whose link is gone', /links\/s\/.+\/./, rm],
    ['an entry whose link is empty', /links\/s\/.+\/./, path => writeFile(path, '')],
  ])('takes %s for a miss', async (_what, pattern, damage) => {
    const { read, pathsLike } = await setup();
    await read();
    await damage((await pathsLike(pattern))[0]);
    expect([await read(), await read()]).toEqual([2, 2]);
  });

  it('goes on when its directory is deleted', async () => {
    const { directory, start, read, errors } = await setup();
    const app = await start({ maxEntries: 0 });
    await read(app);
    await rm(directory, { recursive: true });
    expect([await read(app), await read(), errors]).toEqual([2, 2, []]);
  });

  it('reports a failing disk, and makes up the removal that failed', async () => {
    const { directory, start, read, errors, pathsLike } = await setup();
    const app = await start();
    await read();
    await rename(directory, `${directory}.away`);
    await writeFile(directory, 'in the way');
    await app.client.Post('/a', {}, { name: 'save' });
    expect(errors[0]).toMatch('ENOTDIR');
    await rm(directory);
    await rename(`${directory}.away`, directory);
    await eventually(async () => !(await pathsLike(/entries\/./)).length);
    expect(await read()).toBe(2);
  });

  it('drops the older entry when it cannot store a value', async () => {
    const { start, read, errors } = await setup();
    const app = await start();
    await read(app);
    const method = app.client.Get('/a', { hitSource: 'save' });
    await app.setCache(method, { file: new Blob(['x']) });
    expect(errors).toEqual(['TypeError: file is not plain data']);
    expect(await read()).toBe(2);
  });

  it("sweeps old marks, dead processes' drafts and expired values, and nothing of the app's", async () => {
    const { directory, start, pathsLike } = await setup();
    const { client, store } = await start();
    await client.Post('/a');
    await store.set('brief', [1, Date.now() + 1000, 1]);
    await writeFile(join(directory, 'reqwell-v1/drafts', `name.${Date.now()}.dead`), '[');
    await mkdir(join(directory, 'values'));
    await writeFile(join(directory, 'values/own'), 'not ours');
    const sweepable = /v1.*(marks|drafts|values)\/./;
    expect(await pathsLike(sweepable)).toHaveLength(3);

    fakeClock().advance(302_000);
    await client.Get('/a');
    await eventually(async () => !(await pathsLike(sweepable)).length);
    expect(await pathsLike(/own/)).toHaveLength(1);
  });

  it('reports a damaged value, and does not sweep it', async () => {
    const { start, pathsLike } = await setup();
    const { store } = await start();
    await store.set('reqwell-queue:app', [1, 8.64e15, 1]);
    await writeFile((await pathsLike(/values\/./))[0], '[');
    await store.set('expired', [1, 0, 1]);
    await eventually(async () => (await pathsLike(/values\/./)).length < 2);
    await expect(store.get('reqwell-queue:app')).rejects.toThrow(SyntaxError);
  });

  it('does not store the answer to a request that outlasted the marks', async () => {
    const [clock, { url }, directory] = [fakeClock(), await startServer(), await temporaryFolder()];
    const client = createClient({ baseURL: url, l2Cache: fileStorage({ directory }) });
    const transform = body => (clock.advance(300_000), body);
    await client.Get('/a', { cacheFor: { mode: 'restore' }, transform });
    expect(await filesIn(directory)).toEqual({});
  });
});
