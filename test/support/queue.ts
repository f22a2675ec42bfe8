import { createClient, setEnvironment } from 'reqwell';
import { bootSilentFactory, filterSilentMethods } from 'reqwell/offline';
import { useSQRequest } from 'reqwell/vue';
import { expect, onTestFinished } from 'vitest';
import { Reply, startServer, until } from './server.ts';

/** A network that a test can switch off. */
export const fakeNetwork = (isOnline = true) => {
  let notify;
  setEnvironment({ isOnline: () => isOnline, subscribe: listener => ((notify = listener), () => {}) });
  onTestFinished(() => setEnvironment());
  return {
    set(is) {
      isOnline = is;
      notify?.('network');
    },
  };
};

/** A store that, like localStorage, keeps text. */
export const textStore = (texts = new Map()) => ({
  texts,
  get: key => JSON.parse(texts.get(key) ?? 'null'),
  set: (key, value) => texts.set(key, JSON.stringify(value)),
  remove: key => texts.delete(key),
});

/** A server that numbers what is posted, and a way to open pages of an app on one store. */
export const setupQueue = async (options = {}) => {
  const statuses = [];
  const server = await startServer(({ method, count }) => {
    const status = statuses.shift();
    return status ? new Reply(status) : method === 'GET' ? [count] : { id: server.requests.length };
  });
  const store = textStore();
  const pages = [];
  const open = (boot = {}) => {
    const client = createClient({ baseURL: server.url, l2Cache: store, ...options });
    const stop = bootSilentFactory({ client, ...boot });
    const hook = (more = {}) =>
      useSQRequest((method, url, data, config) => client.Request({ method, url, data, ...config }), {
        immediate: false,
        behavior: 'silent',
        silentDefaultResponse: () => ({ id: 0 }),
        backoff: { delay: 1 },
        ...more,
      });
    pages.push(stop);
    return { client, stop, hook, write: hook().send };
  };
  onTestFinished(() => {
    pages.forEach(stop => stop());
    store.texts.clear();
  });
  return {
    server,
    store,
    open,
    /** Each is the status of one of the next answers. */
    statuses,
    sent: () => server.requests.map(({ method, url, body }) => `${method} ${url} ${body}`.trim()),
    drained: () => until(async () => expect(await filterSilentMethods()).toEqual([])),
  };
};
