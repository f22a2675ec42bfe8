import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { createClient, queryCache } from 'reqwell';
import { fileStorage, withRequestScope } from 'reqwell/server';
import { describe, expect, it } from 'vitest';
import { temporaryFolder } from '../support/processes.ts';
import { filesIn } from '../support/raw-stores.ts';
import { setup } from '../support/setup.ts';
import { readFixture } from '../support/store-fixtures.ts';

const STORED = { cacheFor: { mode: 'restore', expire: Infinity } };
const SHA_256 = /^[\da-f]{32}$/;

describe("what decides who gets a server's stored answer", () => {
  it.each([
    ['a header that is added', { beforeRequest: ({ config }) => (config.headers.Cookie = 'id=ann') }, undefined],
    ['a param that is added', { beforeRequest: ({ config }) => (config.params.token = 'ann') }, undefined],
    ['the body', {}, { text: 'milk' }],
  ])('is a strong digest of %s', async (_name, options, body) => {
    const directory = await temporaryFolder();
    const { client } = await setup({ l2Cache: fileStorage({ directory }), ...options });
    await client.Post('/search', body, STORED);
    const [[, text]] = Object.entries(await filesIn(directory)).filter(([path]) => path.includes('entries/'));
    expect(JSON.parse(text)[3].variant).toMatch(SHA_256);
  });

  it("keeps an answer from a request whose key has the same name in a store of the app's own", async () => {
    const l2Cache = new Map();
    const { server } = await setup({}, ({ path }) => path);
    const read = path => createClient({ baseURL: server.url, l2Cache }).Get(path, STORED);
    await read('/ann');
    await read('/bob');
    const [ann, bob] = [...l2Cache].filter(([, [data]]) => typeof data === 'string');
    l2Cache.set(bob[0], ann[1]);
    expect(await read('/bob')).toBe('/bob');
  });

  it('is still the weak one in a record of version 1, which opens for its own user alone', async () => {
    const directory = await temporaryFolder();
    for (const [path, text] of Object.entries(await readFixture('files-with-credentials.json'))) {
      await mkdir(dirname(join(directory, path)), { recursive: true });
      await writeFile(join(directory, path), text);
    }
    const readAs = token =>
      createClient({
        id: 'fixture',
        baseURL: '/api',
        headers: { Authorization: 'Bearer sample' },
        beforeRequest: ({ config }) => (config.headers.Authorization = `Bearer ${token}`),
        l2Cache: fileStorage({ directory }),
        requestAdapter: () => ({ response: () => 'fetched', headers() {}, abort() {} }),
      }).Get('/me', STORED);
    const found = { user: 'sample' };
    expect(await withRequestScope(() => queryCache(readAs('sample')))).toEqual(found);
    expect([await readAs('sample'), await readAs('other')]).toEqual([found, 'fetched']);
  });
});
