import { inspect } from 'node:util';
import { axiosRequestAdapter } from '@alova/adapter-axios';
import axios from 'axios';
import { textStore } from '../support/queue.ts';
import { Reply, startServer, until } from '../support/server.ts';
import { quiet } from '../support/setup.ts';
import { differential } from './support/differential.ts';
import alovaHook from 'alova/vue';
import reqwellHook from 'reqwell/vue';

const { same, intended } = differential({
  hasClock: false,
  extend: (world, name) => ({
    /** A client on an axios instance that has the server's `/instance` for its base URL. */
    async setup(optionsFor = () => ({})) {
      const server = await startServer(({ url, path, headers }) => {
        if (path.endsWith('/never')) return new Promise(() => {});
        return path.endsWith('/refused') ? new Reply(401) : { url, user: headers.authorization };
      });
      const instance = axios.create({ adapter: 'http', proxy: false, baseURL: `${server.url}/instance` });
      const alova = world.create({
        requestAdapter: axiosRequestAdapter({ axios: instance }),
        statesHook: name === 'alova' ? alovaHook : reqwellHook,
        responded: ({ data }) => data,
        ...optionsFor(server.url),
      });
      return { alova, server };
    },
  }),
});

same("uses its instance's base URL, or else the method's", async ({ setup }) => {
  const { alova: bare } = await setup();
  const { alova, server } = await setup(url => ({ baseURL: `${url}/client` }));
  const moved = Object.assign(alova.Get('/b'), { baseURL: `${server.url}/method` });
  const configured = alova.Get('/c', { baseURL: `${server.url}/config` });
  return [await bare.Get('/a'), await alova.Get('/a'), await moved, await configured];
});

same('takes a default paramsSerializer from beforeRequest', async ({ setup }) => {
  const { alova } = await setup(() => ({
    beforeRequest: ({ config }) => (config.paramsSerializer ??= { indexes: null }),
  }));
  return alova.Get('/a', { params: { ids: [1, 2] } });
});

same("keeps the client's stores out of its errors", async ({ setup }) => {
  const { alova } = await setup(() => ({ l2Cache: { ...textStore(), clear() {}, password: 'SECRET' } }));
  const error = await alova.Get('/refused').catch(failure => failure);
  return [error.status, inspect(error.config, { depth: 5 }).includes('SECRET')];
});

same('rejects an abort with what axios takes for one', async ({ setup }) => {
  const { alova, server } = await setup();
  const method = alova.Get('/never');
  const sent = method.catch(error => [axios.isCancel(error), error.code]);
  await server.request(1);
  void method.abort();
  return sent;
});

intended(
  'Credentials',
  async ({ setup }) => {
    const { alova } = await setup();
    const userOf = async username => (await alova.Get('/a', { auth: { username, password: '' } })).user;
    const first = await userOf('ann');
    return [first === (await userOf('bob')), first === (await userOf('ann'))];
  },
  { alova: [true, true], reqwell: [false, true] },
);

intended(
  'A silent write that gets a 401',
  async ({ setup, useSQRequest, bootSilentFactory, onSilentSubmitError, onEnd }) => {
    const { alova, server } = await setup(() => ({ l2Cache: { ...textStore(), clear() {} } }));
    const failures = [];
    onEnd(onSilentSubmitError(({ retryDelay }) => failures.push(retryDelay)));
    onEnd(bootSilentFactory({ alova, delay: 0 }) ?? (() => {}));
    const options = { immediate: false, behavior: 'silent', maxRetryTimes: 2, retryError: /./, backoff: { delay: 1 } };
    await useSQRequest(() => alova.Post('/refused'), options).send();
    await until(() => failures.includes(undefined) || Promise.reject(new Error('still trying')));
    await quiet();
    return server.requests.length;
  },
  { alova: 3, reqwell: 1 },
);
