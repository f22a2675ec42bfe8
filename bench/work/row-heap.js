import assert from 'node:assert/strict';
import { BASE_URL, range, rowOf } from '../rig/data.js';
import { liveHeap } from '../rig/meter.js';
import { expectRequests, rowPaths, stubFetch } from '../rig/network.js';

/** The bytes that the cache grows by for each of `size` rows, the row itself included. */
export const rowHeap = async ({ library, size }) => {
  stubFetch();
  const warmUps = size / 5;
  const { read } = library.createApi({ baseURL: BASE_URL, capacity: warmUps + size });
  const heapAfterReading = async (count, start) => {
    for (const id of range(count, start)) await read('rows', id);
    expectRequests(rowPaths(range(count, start)));
    return liveHeap();
  };
  const before = await heapAfterReading(warmUps, 0);
  const after = await heapAfterReading(size, warmUps);

  for (const id of range(warmUps + size)) assert.equal((await read('rows', id)).title, rowOf(id).title);
  expectRequests([]);
  return (after - before) / size;
};
