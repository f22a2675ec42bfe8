import { once } from 'node:events';
import { auth, retry } from 'reqwell/plugins';
import { describe, expect, it } from 'vitest';
import { compile, startProcess } from '../support/processes.ts';
import { Reply, startServer, until } from '../support/server.ts';
import { failureOf, setup } from '../support/setup.ts';

/** Gives a function that has a process with a heap of 256 MB make a request, and says how that ended. */
const startSmallProcess = async baseURL => {
  const { child } = startProcess(await compile('test/support/small-heap.ts'), {
    execArgv: ['--max-old-space-size=256'],
  });
  const death = once(child, 'exit').then(() => [{ kind: 'the process died' }]);
  return async (way, body?) => {
    child.send({ baseURL, way, body });
    return (await Promise.race([once(child, 'message'), death]))[0];
  };
};

/** Answers with a body that goes on until the connection is closed. */
const endless =
  (status, type = 'application/json') =>
  ({ response }) => {
    const write = () => response.destroyed || response.write(' '.repeat(65_536), () => setImmediate(write));
    response.writeHead(status, { 'content-type': type });
    write();
  };

describe('with a heap of 256 MB', () => {
  it('a circular body of 1,000 rows is refused', async () => {
    const server = await startServer();
    const outcomeOf = await startSmallProcess(server.url);
    const ways = [
      'a write',
      'a cached read',
      'plugins',
      'a form',
      'params',
      'an endpoint',
      'the queue',
      'params in the queue',
    ];
    for (const body of ['rows that know their table', 'a table that holds itself', 'rows in a ring']) {
      for (const way of ways) {
        const refusal = { kind: 'request', message: expect.stringMatching(/circular/) };
        expect.soft(await outcomeOf(way, body), `${body}, through ${way}`).toEqual(refusal);
      }
    }
    expect(server.requests).toEqual([]);
  });

  it('16 MB of brackets are refused', async () => {
    const server = await startServer();
    const outcomeOf = await startSmallProcess(server.url);
    const answer = (status, unit) => {
      server.handler = () => new Reply(status, Buffer.alloc(2 ** 24, unit), { 'content-type': 'application/json' });
    };
    for (const [way, unit] of [
      ['a read', '['],
      ['a read', '{"]":'],
      ['a retried read', '['],
      ['responseParser', '['],
    ]) {
      answer(200, unit);
      expect(await outcomeOf(way)).toEqual({ kind: 'decode', message: expect.stringMatching(/nested over 512 deep/) });
    }
    answer(500, '[');
    expect(await outcomeOf('a retried read')).toMatchObject({ kind: 'http' });
  });

  it('a body with no end is refused under retry, and the process lives on', async () => {
    const server = await startServer(endless(200));
    const outcomeOf = await startSmallProcess(server.url);
    expect(await outcomeOf('a limited read')).toMatchObject({ message: expect.stringMatching(/maxResponseBytes/) });
    await until(() => expect(server.requests[0].wasAborted).toBe(true));
    expect(await outcomeOf('a limited read')).toMatchObject({ kind: 'decode' });
  });
});

describe('the depth of JSON', () => {
  it.each([
    ['512 levels', '['.repeat(512) + ']'.repeat(512), true],
    ['513 levels', '['.repeat(513) + ']'.repeat(513), false],
    ['many rows', JSON.stringify(Array(2000).fill({ tags: [] })), true],
    ['brackets in a string', JSON.stringify(['\\', `"${'['.repeat(600)}`]), true],
  ])('with %s', async (_name, text, isRead) => {
    const { client } = await setup({}, () => new Reply(200, text, { 'content-type': 'application/json' }));
    expect((await client.Get('/a').result()).ok).toBe(isRead);
  });
});

describe.each([
  ['no plugin', []],
  ['retry', [retry({ backoff: { delay: 0 } })]],
  ['auth', [auth({ token: 't', refresh() {} })]],
])('maxResponseBytes, with %s, closes every connection', (_name, plugins) => {
  it.each([
    [200, undefined, 'decode'],
    [503, undefined, 'http'],
    [503, 'blob', 'http'],
    [503, 'stream', 'http'],
    [401, 'blob', 'http'],
    [401, 'stream', 'http'],
  ])('for a %i read as %s', async (status, responseType, kind) => {
    const handler = endless(status, responseType && 'application/octet-stream');
    const { server, client } = await setup({ plugins, maxResponseBytes: 1000 }, handler);
    const error = await failureOf(client.Get('/a', { responseType }));
    expect([error.kind, error.status, error.body]).toEqual([kind, status, undefined]);
    await until(() => expect(server.requests.filter(({ wasAborted }) => !wasAborted)).toHaveLength(0));
  });
});
