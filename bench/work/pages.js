import { setImmediate } from 'node:timers/promises';
import { PAGE_SIZE, range } from '../rig/data.js';
import { cpuTime, meanCost, settle } from '../rig/meter.js';
import { expectRequests, stubFetch } from '../rig/network.js';
import { createScreen } from '../rig/screen.js';

/** The cost in µs of each page, for a list that grows to `size` pages. Only the count of rows is rendered. */
const costOfAppending = async (run, useList) => {
  stubFetch();
  let list;
  const screen = createScreen(
    run,
    pageCount => (list = useList(pageCount)),
    ({ rows }) => `${rows.length}`,
  );
  const loadAll = async pageCount => {
    const pages = range(pageCount, 1);
    const cost = await cpuTime(async () => {
      for (const page of pages) {
        const shown = screen.untilShown([[0, `${page * PAGE_SIZE}`]]);
        if (page > 1) list.loadNext();
        else screen.mount([pageCount]);
        await shown;
        // A reader asks for more in a later task than the one that rendered.
        await setImmediate();
      }
      await settle();
    });
    screen.expectTexts([pageCount * PAGE_SIZE]);
    expectRequests(pages.map(page => `/pages/${pageCount}/${page}`));
    screen.unmount();
    return cost / pageCount;
  };
  // A list's length is in its URLs, so the warm-up caches nothing for the measured list.
  await loadAll(run.scaled(150));
  return meanCost(() => loadAll(run.size), { warmUps: 0, passes: 1 });
};

export const numberedPages = run => costOfAppending(run, run.library.useNumberedList);

export const cursorPages = run => costOfAppending(run, run.library.useCursorList);
