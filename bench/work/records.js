// A cache of `size` lists that share records. Each list overlaps the next by half, so a row is in two of them.
import assert from 'node:assert/strict';
import { BASE_URL, PAGE_SIZE, range, rowOf } from '../rig/data.js';
import { cpuTime, meanCost, settle } from '../rig/meter.js';
import { expectRequests, stubFetch } from '../rig/network.js';

const STEP = PAGE_SIZE / 2;

const pathOf = list => `/lists/${list}`;

const firstIdOf = list => list * STEP;

/** The library with its cache filled, and the titles that the server has for the rows that were renamed. */
const fill = async (library, size, spare = 0) => {
  const titles = new Map();
  const currentRow = id => ({ ...rowOf(id), title: titles.get(id) ?? rowOf(id).title });
  const rowsOf = list => range(PAGE_SIZE, firstIdOf(list)).map(currentRow);
  stubFetch(path => {
    const [, route, number] = path.split('/');
    return JSON.stringify(route === 'lists' ? rowsOf(Number(number)) : currentRow(Number(number)));
  });
  const api = library.createApi({ baseURL: BASE_URL, capacity: size + spare });
  const paths = range(size).map(pathOf);
  for (const path of paths) await api.read(path);
  expectRequests(paths);

  const expectCached = async lists => {
    for (const list of lists) assert.deepEqual(await api.read(pathOf(list)), rowsOf(list));
    expectRequests([]);
  };
  return { api, titles, expectCached };
};

/** The cost in µs of loading one more list. */
const loadCost = async ({ library, size, scaled }, { batch, passes }) => {
  const count = scaled(batch);
  const { api, expectCached } = await fill(library, size, count);
  let next = size;
  const pass = async () => {
    const lists = range(count, next);
    const paths = lists.map(pathOf);
    next += count;
    const cost = await cpuTime(async () => {
      for (const path of paths) await api.read(path);
      await settle();
    });
    expectRequests(paths);
    await expectCached(lists);
    for (const path of paths) await api.drop(path);
    return cost;
  };
  const cost = await meanCost(pass, { warmUps: scaled(passes), passes: scaled(passes) });
  await expectCached(range(size));
  return cost / count;
};

/** The cost in µs of a write whose answer changes one row, and so two lists. */
const writeCost = async ({ library, size, scaled }, { batch, passes }) => {
  const count = scaled(batch);
  const { api, titles, expectCached } = await fill(library, size);
  let writes = 0;
  const pass = async () => {
    // The passes go round the whole cache. The first list has none before it to share a row with.
    const lists = range(count, writes).map(turn => 1 + (turn % (size - 1)));
    const paths = lists.map(list => `/rows/${firstIdOf(list)}`);
    for (const list of lists) titles.set(firstIdOf(list), `Title ${writes++}`);
    const cost = await cpuTime(async () => {
      for (const path of paths) await api.write(path);
      await settle();
    });
    expectRequests(paths, 'PUT');
    await expectCached(lists.flatMap(list => [list - 1, list]));
    return cost;
  };
  return (await meanCost(pass, { warmUps: scaled(passes), passes: scaled(passes) })) / count;
};

/** So many that the code is as warm after filling a small cache as a large one. */
const MANY = { batch: 50, passes: 100 };

/** For a library that takes milliseconds for each. */
const FEW = { batch: 20, passes: 3 };

export const listLoad = trial => loadCost(trial, MANY);
export const briefListLoad = trial => loadCost(trial, FEW);
export const recordWrite = trial => writeCost(trial, MANY);
export const briefRecordWrite = trial => writeCost(trial, FEW);
