import { deepStrictEqual, ok } from 'node:assert';
import { editsOf } from './edits.ts';

export const feed = (world, slot, { variant, keepPrevious, debounce }) => {
  const inputs = { onlyOdd: false };
  const maxPages = variant % 3 === 2 ? 2 : undefined;
  const restorePages = variant % 2 === 1;
  if (maxPages && restorePages) world.hasRestorableWindow = true;

  /** How many pages it holds depends on the order of answers, but its rows are always a stretch of the server's. */
  const check = ({ data, error, hasNext, hasPrevious }) => {
    const all = world.table.visible(inputs.onlyOdd);
    const found = all.findIndex(row => row.id === data[0]?.id);
    // Lists that start with the same method restore each other's pages.
    const mayStartLater = maxPages || (restorePages && world.hasRestorableWindow);
    const start = mayStartLater && hasPrevious ? found : 0;
    if (start < 0) return deepStrictEqual([error, data], [undefined, []]);
    deepStrictEqual([error, data], [undefined, all.slice(start, hasNext ? start + data.length : undefined)]);
    if (world.setting.shape !== 'ragged') ok(data.length > 0 || all.length === 0 || mayStartLater, 'It is empty');
  };

  const walk = (load, flag) => async pick => {
    world.tell();
    await world.drain(pick);
    for (let left = world.table.rows.length + 2; slot.view.shown()[flag]; left--) {
      ok(left > 0, `${load} never gets to the end`);
      world.awaits(slot.view.result[load]());
      await world.drain(pick);
      check(slot.view.shown());
    }
  };

  const loadNext = (_pick, result) => world.awaits(result.loadNext());

  return {
    inputs,
    use: ({ useCursorPagination }, { onlyOdd }) =>
      useCursorPagination(cursor => world.api.slice(cursor, onlyOdd.get()), {
        next: response => response.next,
        previous: response => response.previous,
        restorePages,
        maxPages,
        keepPrevious,
        debounce,
        watchingStates: [onlyOdd.watched],
      }),
    actions: {
      loadNext,
      scroll: loadNext,
      loadPrevious: (_pick, { loadPrevious }) => world.awaits(loadPrevious()),
      filter: () => slot.set({ onlyOdd: !inputs.onlyOdd }),
      reload: (_pick, { reload }) => world.awaits(reload()),
      'walk to the end': walk('loadNext', 'hasNext'),
      'walk to the start': walk('loadPrevious', 'hasPrevious'),
      async 'come back'(pick) {
        world.tell();
        await world.drain(pick);
        slot.toggle();
        slot.toggle();
        const { data } = slot.view.shown();
        await world.drain(pick);
        ok(slot.view.shown().data.length >= data.length, 'It lost rows that it had at its first render');
      },
      ...editsOf(world, slot, 'feed', () => {}),
    },
    checkFailed: ({ data }) =>
      ok(keepPrevious || !inputs.onlyOdd || data.every(row => row.odd), "Another filter's rows stay beside a failure"),
    check,
    follows: () => ['/feed'],
  };
};
