// Jest runs this with no settings. Its jsdom has no `fetch`, so an adapter stands in for the server.
const { createClient, invalidateCache, Method } = require('reqwell');

const countingClient = () => {
  let count = 0;
  return createClient({
    requestAdapter: () => ({ response: async () => ({ count: ++count }), headers: async () => ({}), abort() {} }),
  });
};

it.each(require('./entries.json'))('loads %s', entry => {
  expect(Object.keys(require(entry))).not.toEqual([]);
});

it('caches a read until it is invalidated', async () => {
  const read = countingClient().Get('/', { name: 'count' });
  const answers = [await read, await read];
  await invalidateCache('count');
  expect([...answers, await read]).toEqual([{ count: 1 }, { count: 1 }, { count: 2 }]);
});

it('has one Method class in all entries', () => {
  const { defineApi, endpoint } = require('reqwell/api');
  expect(defineApi(countingClient(), { count: endpoint('GET /') }).count()).toBeInstanceOf(Method);
});

it('loads an optional peer when it is first needed', async () => {
  const limit = require('reqwell/server').createRateLimiter({ points: 1, duration: 60_000 });
  const send = () => limit(countingClient().Post('/')).send();
  expect(await send()).toEqual({ count: 1 });
  await expect(send()).rejects.toThrow('used up');
});
