import { axiosRequestAdapter } from '@alova/adapter-axios';
import { xhrRequestAdapter } from '@alova/adapter-xhr';
import { createAlovaMockAdapter, defineMock } from '@alova/mock';
import axios from 'axios';
import { describe } from 'vitest';
import { Reply, startServer, until } from '../support/server.ts';
import { differential } from './support/differential.ts';

const { same, intended } = differential({ hasClock: false });

/** jsdom's XMLHttpRequest keeps to the rules for other origins. */
const CORS = {
  'access-control-allow-origin': '*',
  'access-control-allow-headers': 'content-type,x-id',
  'access-control-allow-methods': 'PUT',
};

const withoutBoundary = text => text?.replaceAll(/-{2,}[\w.-]+|(?<=boundary=).*/g, '');

/** A client for a real server, which answers with the request that it got. */
const echoing = async ({ create, adapterFetch }, options) => {
  const server = await startServer(({ method, url, path, headers, body }) => {
    const echo = {
      method,
      url,
      type: withoutBoundary(headers['content-type']),
      id: headers['x-id'],
      body: withoutBoundary(body),
    };
    if (path === '/never') return new Promise(() => {});
    return new Reply(method !== 'OPTIONS' && path === '/missing' ? 404 : 200, echo, CORS);
  });
  return Object.assign(create({ baseURL: server.url, requestAdapter: adapterFetch(), ...options }), { server });
};

const formOf = fields => {
  const form = new FormData();
  for (const field of Object.entries(fields)) form.append(...field);
  return form;
};

describe('with fetch', () => {
  const PARAMS = [
    { id: 1, none: undefined, nothing: null, blank: '', on: false },
    { ids: [1, 2], empty: [], nested: { id: 1 }, day: new Date(0), 'list[]': 1 },
    { text: 'a b/é:+', escaped: 'a%20b%26' },
    'flag&ids=1,2',
  ];

  for (const params of PARAMS)
    same(`writes the params ${JSON.stringify(params)}`, async world => {
      const alova = await echoing(world);
      return [await alova.Get('/a', { params }), await alova.Get('/a?first=1', { params })];
    });

  same('joins the base URL', async world => {
    const { server } = await echoing(world);
    const alova = await echoing(world, { baseURL: `${server.url}/api/` });
    return Promise.all(['/a', 'b', '', 'c/', `${server.url}/d`].map(url => alova.Get(url)));
  });

  for (const body of [
    { id: 1, day: new Date(0) },
    [1],
    '{"id":1}',
    5,
    null,
    undefined,
    { tags: new Set() },
    formOf({ id: '1' }),
  ])
    same(`writes the body ${body instanceof FormData ? 'of a form' : JSON.stringify(body)}`, async world =>
      (await echoing(world)).Post('/a', body),
    );

  for (const headers of [
    { 'content-type': 'text/plain' },
    { 'Content-Type': null },
    { 'x-id': 0 },
    { 'x-id': '' },
    { 'x-id': false },
    { 'x-id': undefined },
  ])
    same(`writes the headers ${Object.entries(headers).map(([name, value]) => `${name}: ${value}`)}`, async world =>
      (await echoing(world)).Post('/a', 'text', { headers }),
    );

  same("passes on fetch's options", async world => {
    const customFetch = (url, init) => (world.log(init.credentials, init.mode), fetch(url, init));
    const alova = await echoing(world, { requestAdapter: world.adapterFetch({ customFetch }) });
    return alova.Get('/a', { credentials: 'include', mode: 'cors' });
  });

  same('streams a raw response until it is aborted', async world => {
    const alova = await echoing(world, { responded: undefined });
    alova.server.handler = ({ response }) => new Promise(() => response.write('first'));
    const method = alova.Post('/chat', {});
    const reader = (await method).body.getReader();
    const { value } = await reader.read();
    method.abort();
    await reader.read().catch(() => {});
    await until(() => alova.server.requests[0].wasAborted || Promise.reject(new Error('still open')));
    return new TextDecoder().decode(value);
  });

  intended(
    '`&` and `#` in a param',
    async world => (await (await echoing(world)).Get('/a', { params: { q: 'R&D#1' } })).url,
    { alova: '/a?q=R&D', reqwell: '/a?q=R%26D%231' },
  );

  intended(
    '`URLSearchParams` as `params`',
    async world => (await (await echoing(world)).Get('/a', { params: new URLSearchParams('id=1') })).url,
    { alova: '/a', reqwell: '/a?id=1' },
  );

  intended(
    'Bodies that are not JSON',
    async world => {
      const alova = await echoing(world);
      const sends = [
        alova.Post('/a', new Blob(['1'], { type: 'text/csv' })),
        alova.Post('/b', new Uint8Array([49])),
        alova.Post('/c', formOf({}), { headers: { 'Content-Type': 'multipart/form-data' } }),
      ];
      const [blob, bytes, form] = await Promise.all(sends);
      return [blob.type, bytes.body, form.type];
    },
    {
      alova: ['application/json; charset=UTF-8', '{"0":49}', 'multipart/form-data'],
      reqwell: ['text/csv', '1', 'multipart/form-data; boundary='],
    },
  );
});

const ADAPTERS = {
  axios: () => axiosRequestAdapter({ axios: axios.create({ adapter: 'http', proxy: false, env: { FormData } }) }),
  xhr: xhrRequestAdapter,
};

describe.each(Object.entries(ADAPTERS))('with @alova/adapter-%s', (_name, adapter) => {
  const client = (world, options) =>
    echoing(world, { requestAdapter: adapter(), responded: ({ status, data }) => ({ status, data }), ...options });

  same('reads', async world => {
    const read = (await client(world)).Get('/a', {
      params: { ids: [1, 2] },
      headers: { 'x-id': 1 },
      transform: (data, headers) => [data, headers['content-type']],
    });
    return [await read, await read, read.fromCache];
  });

  same('writes', async world => {
    const alova = await client(world);
    const asForm = { headers: { 'Content-Type': 'application/x-www-form-urlencoded' } };
    return [
      await alova.Put('/a', { id: 1 }),
      await alova.Post('/a', { id: 1 }, asForm),
      await alova.Post('/a', 'text'),
    ];
  });

  same('takes its own options', async world =>
    (await client(world)).Get('/a', {
      responseType: 'text',
      params: { ids: [1, 2] },
      paramsSerializer: { indexes: true },
    }),
  );

  same('fails with its own errors', async world => {
    const alova = await client(world, { responded: response => response.status });
    const describeError = ({ name, message, code, response }) => [name, message, code, response?.status];
    return [
      await alova.Get('/missing').catch(describeError),
      await alova.Get('/never', { timeout: 20 }).catch(describeError),
    ];
  });

  same('aborts', async world => {
    const alova = await client(world);
    const method = alova.Get('/never');
    const sent = method.catch(() => 'rejected');
    const request = await alova.server.request(1);
    method.abort();
    await until(() => request.wasAborted || Promise.reject(new Error('still open')));
    return sent;
  });

  same('reports a download', async world => {
    const method = (await client(world)).Get('/a');
    let loaded;
    method.onDownload(progress => (loaded = progress.loaded));
    await method;
    return until(() => loaded ?? Promise.reject(new Error('no progress')));
  });
});

same('lets axios make a form of an object with a file', async world => {
  const alova = await echoing(world, { requestAdapter: ADAPTERS.axios(), responded: ({ data }) => data.body });
  return alova.Post('/a', { file: new Blob(['contents']) }, { headers: { 'Content-Type': 'multipart/form-data' } });
});

describe('with @alova/mock', () => {
  const mocks = defineMock({
    '/todos': [{ id: 1 }],
    '[POST]/todos/{id}': request => request,
    '/broken': () => ({ status: 500, statusText: 'broken' }),
  });
  const client = (world, options) =>
    echoing(world, {
      requestAdapter: createAlovaMockAdapter([mocks], {
        delay: 0,
        mockRequestLogger: false,
        httpAdapter: world.adapterFetch(),
        ...options,
      }),
    });

  for (const matchMode of ['pathname', 'methodurl'])
    same(`answers by ${matchMode}`, async world => {
      const alova = await client(world, { matchMode });
      const write = alova.Post('/todos/1', { title: 'Milk' }, { params: { ids: [1, 2] }, headers: { 'x-id': 1 } });
      return [await alova.Get('/todos'), await write, await alova.Get('/broken').catch(error => error)];
    });

  same('passes the rest on to fetch', async world => (await client(world)).Post('/other', { id: 1 }));
});

same("hands an adapter of the app's own what alova does", async ({ create, log }) => {
  const requestAdapter = (elements, method) => {
    log(elements, method, method.config.timeout);
    return {
      response: async () => 'answer',
      headers: async () => ({ id: 1 }),
      abort() {},
      onUpload: report => report(1, 2),
    };
  };
  const alova = create({ requestAdapter, responded: undefined, baseURL: '/api', timeout: 500 });
  return alova.Post(
    '/a',
    { id: 1 },
    { params: { on: true }, headers: { n: 1 }, transform: (data, headers) => [data, headers] },
  );
});

intended(
  'An adapter that throws at once',
  ({ create }) => {
    const requestAdapter = () => {
      throw new Error('mine');
    };
    return create({ requestAdapter, responded: { onError: () => 'heard' } })
      .Get('/a')
      .catch(() => 'unheard');
  },
  { alova: 'unheard', reqwell: 'heard' },
);
