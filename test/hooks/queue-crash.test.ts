import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { textStore } from '../support/queue.ts';

const turn = () => new Promise(setImmediate);

/** A copy with no clients yet. A write visits the store of every client not yet collected, and the pages are many. */
const loadLibrary = async () => {
  vi.resetModules();
  return { ...(await import('reqwell/vue')), ...(await import('reqwell/offline')), ...(await import('reqwell')) };
};

/** Applies each idempotency key once, and loses some of its answers. */
const createServerModel = losses => {
  const answers = new Map();
  const applied = [];
  const handle = ({ headers, data }) => {
    const key = headers['Idempotency-Key'];
    if (!answers.has(key)) answers.set(key, { id: applied.push(JSON.parse(data)) });
    return losses.shift() ? Promise.reject(new Error('reset')) : answers.get(key);
  };
  return { applied, handle };
};

/** A page that dies at a given call to its store, just before or just after that call has its effect. */
const openPage = (library, texts, server, dyingCall = Infinity, isAfter = false) => {
  const { createClient, bootSilentFactory, useSQRequest } = library;
  const page = { calls: 0, isDead: false };
  const store = textStore(texts);
  const mortal =
    name =>
    async (...args) => {
      await turn();
      const diesNow = page.calls++ === dyingCall;
      const result = page.isDead || (diesNow && !isAfter) ? undefined : store[name](...args);
      page.isDead ||= diesNow;
      if (page.isDead) throw new Error('dead');
      return result;
    };
  const client = createClient({
    l2Cache: { get: mortal('get'), set: mortal('set'), remove: mortal('remove') },
    onCacheError() {},
    requestAdapter: request => ({
      response: () => (page.isDead ? Promise.reject(new Error('dead')) : server.handle(request)),
      headers() {},
      abort() {},
    }),
  });
  const options = {
    immediate: false,
    behavior: 'silent',
    silentDefaultResponse: () => ({ id: 0 }),
    backoff: { delay: 0 },
  };
  return Object.assign(page, {
    stop: bootSilentFactory({ client }),
    send: useSQRequest(body => client.Post('/', body), options).send,
  });
};

const isDrained = texts => [...texts.values()].every(text => !JSON.parse(text)[0].writes.length);

/** Returns whether the first page died. */
const play = async (library, parents, losses, dyingCall, isAfter) => {
  const texts = new Map();
  const server = createServerModel([...losses]);
  const first = openPage(library, texts, server, dyingCall, isAfter);
  const acknowledged = [];
  for (const [number, parent] of parents.entries()) {
    const answer = await first.send({ number, parent: acknowledged[parent]?.id }).catch(() => {});
    if (answer) acknowledged.push(answer);
  }
  while (!first.isDead && !isDrained(texts)) await turn();
  const { isDead } = first;
  first.isDead = true;
  first.stop();

  const second = openPage(library, texts, server);
  while (!isDrained(texts)) await turn();
  second.stop();
  // The one write that was being stored at the end may have got through too, though its caller was not told so.
  const expected = parents.map((parent, number) => ({ number, parent: parent < number ? parent + 1 : undefined }));
  expect([acknowledged.length, acknowledged.length + 1]).toContain(server.applied.length);
  expect(server.applied).toEqual(expected.slice(0, server.applied.length));
  return isDead;
};

it('loses no acknowledged write, at whatever storage step the page ends', { timeout: 120_000 }, () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.nat(3), { minLength: 1, maxLength: 4 }),
      fc.array(fc.boolean(), { maxLength: 4 }),
      async (parents, losses) => {
        const library = await loadLibrary();
        const diesAt = (call, isAfter) => play(library, parents, losses, call, isAfter);
        let step = 0;
        while ((await diesAt(step, false)) && (await diesAt(step, true))) step++;
        expect(step).toBeGreaterThan(parents.length * 3);
      },
    ),
    { seed: 7, numRuns: 12 },
  ),
);
