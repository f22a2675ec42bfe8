// The whole live heap in bytes, after `size` repeats of work that should leave nothing behind.
import assert from 'node:assert/strict';
import { createClient } from 'reqwell';
import { rowOf } from '../rig/data.js';
import { collectGarbage, liveHeap } from '../rig/meter.js';

const HEADERS = new Headers();

let requestCount = 0;

/** Answers with no `Response`: building and reading so many would take most of the run. */
const options = {
  requestAdapter: ({ url }) => {
    requestCount++;
    return { response: () => rowOf(Number(url.split('/').at(-1))), headers: () => HEADERS, abort() {} };
  },
  responded: row => row,
};

/** Its name and its `hitSource` are its own, so that the snapshots and the indexes are tried too. */
const getRow = (client, id) => client.Get(`/rows/${id}`, { name: `row ${id}`, hitSource: `save ${id}` });

const heapAfterReading = async (size, batchSize, clientFor) => {
  for (let id = 0; id < size; id++) {
    assert.equal((await getRow(clientFor(), id)).id, id);
    if (id % batchSize === 0) await collectGarbage();
  }
  assert.equal(requestCount, size);
  return liveHeap();
};

export const distinctRequests = async ({ size }) => {
  const client = createClient(options);
  const heap = await heapAfterReading(size, Infinity, () => client);
  // The client was still in use while the heap was measured, and still has its latest row.
  await getRow(client, size - 1);
  assert.equal(requestCount, size);
  return heap;
};

/** Clients are collected in batches, as they would be between a server's requests. */
export const shortLivedClients = ({ size }) => heapAfterReading(size, 100, () => createClient(options));
