// Components that each show one row, in any framework. Times are in µs.
import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import { range, rowOf } from '../rig/data.js';
import { cpuTime, meanCost, passesFor, settle } from '../rig/meter.js';
import { expectRequests, rowPaths, stubFetch } from '../rig/network.js';
import { createScreen } from '../rig/screen.js';

const titlesOf = ids => ids.map(id => rowOf(id).title);

const createRowScreen = run => {
  stubFetch();
  return createScreen(run, run.library.useRow, row => row.title);
};

/** Mounts a component for each id and waits for the rows, of which exactly `fetchedIds` must be fetched. */
const show = async (screen, ids, fetchedIds) => {
  const titles = titlesOf(ids);
  const shown = screen.untilShown(titles.entries());
  const cost = await cpuTime(async () => {
    screen.mount(ids);
    await shown;
    await settle();
  });
  screen.expectTexts(titles);
  expectRequests(rowPaths(fetchedIds));
  return cost;
};

/** The cost of mounting, loading and unmounting. */
const visit = async (screen, ids, fetchedIds) => {
  const cost = await show(screen, ids, fetchedIds);
  const unmountCost = await cpuTime(async () => {
    screen.unmount();
    await settle();
  });
  screen.expectTexts([]);
  return cost + unmountCost;
};

export const coldMount = run => {
  const screen = createRowScreen(run);
  let visits = 0;
  const pass = () => {
    const ids = range(run.size, run.size * visits++);
    return visit(screen, ids, ids);
  };
  return meanCost(pass, passesFor(run));
};

export const cachedMount = async run => {
  const screen = createRowScreen(run);
  const ids = range(run.size);
  await visit(screen, ids, ids);
  return meanCost(() => visit(screen, ids, []), passesFor(run));
};

/** The cost of rendering `size` mounted components again, with the same inputs and the same data. */
export const rerender = async run => {
  const screen = createRowScreen(run);
  const ids = range(run.size);
  await show(screen, ids, ids);

  const count = run.scaled(4);
  const pass = async () => {
    const before = screen.renders();
    const cost = await cpuTime(async () => {
      for (let done = 0; done < count; done++) {
        screen.render(ids);
        await setImmediate();
      }
      await settle();
    });
    assert.equal(screen.renders() - before, count * run.size);
    screen.expectTexts(titlesOf(ids));
    expectRequests([]);
    return cost;
  };
  return (await meanCost(pass, passesFor(run))) / count;
};

export const coldRenders = async run => {
  const screen = createRowScreen(run);
  await visit(screen, [1], [1]);
  return screen.renders();
};

export const cachedRenders = async run => {
  const screen = createRowScreen(run);
  await visit(screen, [1], [1]);
  const before = screen.renders();
  await visit(screen, [1], []);
  return screen.renders() - before;
};

/** The cost for each of `size` components that all ask for the same new row. */
export const sharedKey = async run => {
  const screen = createRowScreen(run);
  let visits = 0;
  const pass = () => {
    const id = visits++;
    return visit(screen, Array(run.size).fill(id), [id]);
  };
  const passes = run.scaled(8000 / run.size);
  return (await meanCost(pass, { warmUps: passes, passes })) / run.size;
};

/** The cost of one edit of the cache that one of `size` mounted components shows. */
export const singleUpdate = async run => {
  const screen = createRowScreen(run);
  const ids = range(run.size);
  const titles = titlesOf(ids);
  await show(screen, ids, ids);

  const count = run.scaled(500);
  let edits = 0;
  const edit = () => {
    const id = edits++ % run.size;
    const title = (titles[id] = `Edit ${edits}`);
    return Promise.all([screen.untilShown([[id, title]]), run.library.putRow({ ...rowOf(id), title })]);
  };
  const pass = () =>
    cpuTime(async () => {
      for (let done = 0; done < count; done++) await edit();
      await settle();
    });
  const before = screen.renders();
  const cost = await meanCost(pass, { warmUps: 2, passes: 2 });
  assert.equal(screen.renders() - before, edits);
  screen.expectTexts(titles);
  expectRequests([]);
  return cost / count;
};
