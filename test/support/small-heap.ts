// Runs with little memory, and answers each message, which names a case, with how that request ended.
import { createClient } from 'reqwell';
import { defineApi, endpoint } from 'reqwell/api';
import { bootSilentFactory } from 'reqwell/offline';
import { logger, retry } from 'reqwell/plugins';
import { useSQRequest } from 'reqwell/vue';

const withRows = link => {
  const table = { rows: Array.from({ length: 1000 }, (_, id) => ({ id, title: `Row ${id}` })) };
  link(table, table.rows);
  return table;
};

const BODIES = {
  'rows that know their table': () => withRows((table, rows) => rows.forEach(row => (row.table = table))),
  'a table that holds itself': () => withRows(table => (table.self = table)),
  'rows in a ring': () => withRows((_, rows) => rows.forEach((row, index) => (row.next = rows[(index + 1) % 1000]))),
};

const queued = async (client, method) => {
  const stop = bootSilentFactory({ client });
  return useSQRequest(() => method, { immediate: false, behavior: 'silent' })
    .send()
    .finally(stop);
};

const WAYS = {
  'a write': (client, body) => client.Post('/a', body),
  'a cached read': (client, body) => client.Post('/a', body, { cacheFor: 1000 }),
  plugins: (client, body) => client.Put('/a', body, { plugins: [retry(), logger({ log() {} })] }),
  'a form': (client, body) => client.Post('/a', body, { headers: { 'Content-Type': 'multipart/form-data' } }),
  params: (client, params) => client.Get('/a', { params }),
  'an endpoint': (client, body) => defineApi(client, { add: endpoint('POST /a', { body() {} }) }).add({ body }),
  'the queue': (client, body) => queued(client, client.Post('/a', body)),
  'params in the queue': (client, params) => queued(client, client.Post('/a', {}, { params })),
  'a read': client => client.Get('/a'),
  'a retried read': client => client.Get('/a', { plugins: [retry({ retry: 0 })] }),
  'a limited read': client => client.Get('/a', { plugins: [retry()], maxResponseBytes: 1000 }),
  responseParser: client => client.Get('/a', { responseParser: JSON.parse }),
};

process.on('message', async ({ baseURL, way, body }) => {
  const client = createClient({ baseURL, ssr: false, l2Cache: new Map() });
  try {
    await WAYS[way](client, BODIES[body]?.());
    process.send({ kind: 'none' });
  } catch ({ kind, message }) {
    process.send({ kind, message });
  }
});
