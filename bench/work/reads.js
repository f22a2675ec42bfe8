// Awaited requests, with no UI. Times are in µs.
import assert from 'node:assert/strict';
import { BASE_URL, bodyAt, listOf, range, rowOf } from '../rig/data.js';
import { cpuTime, meanCost, passesFor } from '../rig/meter.js';
import { expectRequests, rowPaths, streamOf, stubFetch, watchFetch } from '../rig/network.js';

/** The cost of one step. Libraries differ a thousandfold here, so a pass is sized by time and not by count. */
const costOfRepeating = async (step, { scaled }) => {
  let count = 1;
  const pass = () =>
    cpuTime(async () => {
      for (let done = 0; done < count; done++) await step();
    });
  while ((await pass()) < scaled(50_000)) count *= 2;
  return (await meanCost(pass, { warmUps: 6, passes: 4 })) / count;
};

const costOfCachedRead = async (run, route, id, expected) => {
  stubFetch();
  const { read } = run.library.createApi({ baseURL: BASE_URL, copy: run.copy });
  await read(route, id);
  const cost = await costOfRepeating(() => read(route, id), run);
  assert.deepEqual(await read(route, id), expected);
  expectRequests([`/${route}/${id}`]);
  return cost;
};

export const cachedRow = run => costOfCachedRead(run, 'rows', 1, rowOf(1));

export const cachedList = run => costOfCachedRead(run, 'lists', run.size, listOf(run.size));

export const parsedList = run => {
  const text = bodyAt(`/lists/${run.size}`);
  assert.deepEqual(JSON.parse(text), listOf(run.size));
  return costOfRepeating(() => JSON.parse(text), run);
};

/** The cost of one read of a row that was never asked for, with `lanes` of them under way at a time. */
const costOfNewRows = async (run, baseURL, count, lanes) => {
  const { read } = run.library.createApi({ baseURL });
  let nextId = 0;
  const pass = async () => {
    const ids = range(count, nextId);
    const queue = ids.values();
    const lane = async () => {
      for (const id of queue) assert.equal((await read('rows', id)).id, id);
    };
    nextId += count;
    const cost = await cpuTime(() => Promise.all(range(lanes).map(lane)));
    expectRequests(rowPaths(ids));
    return cost;
  };
  return (await meanCost(pass, passesFor(run))) / count;
};

export const miss = run => {
  stubFetch();
  return costOfNewRows(run, BASE_URL, run.scaled(3000), 1);
};

export const loopback = run => {
  watchFetch(run.serverURL);
  return costOfNewRows(run, run.serverURL, run.scaled(1000), 20);
};

/** The cost of each MB of a response of about `size` MB. */
export const largeResponse = async ({ library, size, scaled }) => {
  const length = Math.round((size * 1e6) / JSON.stringify(rowOf(10_000)).length);
  const bytes = new TextEncoder().encode(bodyAt(`/lists/${length}`));
  stubFetch(() => streamOf(bytes));
  const pass = async () => {
    const { read } = library.createApi({ baseURL: BASE_URL });
    let rows;
    const cost = await cpuTime(async () => (rows = await read('lists', length)));
    assert.equal(rows.length, length);
    assert.deepEqual(rows.at(-1), rowOf(length - 1));
    expectRequests([`/lists/${length}`]);
    return cost;
  };
  const passes = scaled(20 / size);
  return (await meanCost(pass, { warmUps: passes, passes })) / (bytes.length / 1e6);
};
