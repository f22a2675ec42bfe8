import { deepStrictEqual, ok } from 'node:assert';
import { isDeepStrictEqual } from 'node:util';
import { optimistic } from 'reqwell/plugins';
import { editsOf } from './edits.ts';

const upTo = last => Array.from({ length: last }, (_, index) => index + 1);

export const pages = (world, slot, { variant, keepPrevious, debounce }) => {
  const { api, setting } = world;
  const append = variant % 2 === 1;
  const inputs = { onlyOdd: false };
  /** An edit leaves the page of an appending list alone, even beyond the end. */
  let wasEdited = false;
  /** What has been asked for since the list was last right, and the count of upsets at that time. */
  let turns = [];
  let upsets;

  const served = (page, size) => world.table.page(page, size, inputs.onlyOdd);
  const rowsAt = (page, size) => [...new Set((append ? upTo(page) : [page]).flatMap(each => served(each, size)))];

  const checkEnd = ({ page, pageSize, total, pageCount, isLastPage }) => {
    const count = world.table.count(inputs.onlyOdd);
    const last = Math.max(Math.ceil(count / pageSize), 1);
    const hasTotal = setting.total === 'true';
    deepStrictEqual(
      { total, pageCount, isLastPage },
      hasTotal
        ? { total: count, pageCount: Math.ceil(count / pageSize), isLastPage: page >= last }
        : { total: undefined, pageCount: undefined, isLastPage: served(page, pageSize).length < pageSize },
    );
    // With no total, one empty page marks the end.
    const furthest = append && !hasTotal ? last + 1 : last;
    ok(page <= furthest || (append && wasEdited), 'It rests beyond its end');
    const isSure = turns.length === 1 && upsets === world.upsets && (hasTotal || setting.shape !== 'ragged');
    if (isSure && turns[0] <= last) deepStrictEqual(page, turns[0]);
  };

  const turnTo = (page, filters = {}) => {
    turns.push(page);
    slot.set(filters, () => slot.view.result.update({ page }));
  };
  const next = () => {
    const { page, isLastPage } = slot.view.shown();
    if (!isLastPage) turnTo(page + 1);
  };

  return {
    inputs,
    mounting() {
      wasEdited = false;
      turns.push(undefined);
    },
    use: ({ usePagination }, { onlyOdd }) =>
      usePagination((page, size) => api.page(page, size, onlyOdd.get()), {
        append,
        keepPrevious,
        debounce,
        initialPageSize: 3,
        watchingStates: [onlyOdd.watched],
      }),
    actions: {
      next,
      turn: pick => turnTo((pick % 5) + 1),
      back: pick => turnTo((pick % 3) + 1, { onlyOdd: !inputs.onlyOdd }),
      filter() {
        turns.push(1);
        slot.set({ onlyOdd: !inputs.onlyOdd });
      },
      resize(pick, { update }) {
        turns.push(undefined);
        update({ pageSize: [1, 2, 3, 4, 50][pick % 5] });
      },
      refresh: (pick, { refresh }) => world.awaits(refresh((pick % 5) + 1)),
      reload(_pick, { reload }) {
        turns.push(1);
        world.awaits(reload());
      },
      ...editsOf(world, slot, 'pages', () => (wasEdited = true)),

      'remove optimistically'(pick) {
        const { page, pageSize, data } = slot.view.shown();
        const id = data[pick % data.length]?.id;
        const targets = (append ? upTo(page) : [page]).map(each => api.page(each, pageSize, inputs.onlyOdd));
        const without = response => ({ ...response, data: response.data.filter(row => row.id !== id) });
        if (id) void api.remove(id, { plugins: [optimistic(targets, without)] }).result();
      },

      /** Only the total tells of this edit. The list may show the rows from before or after it, but no mixture. */
      async 'next after an untold edit'(pick) {
        if (setting.total !== 'true') return next();
        world.tell();
        await world.drain(pick);
        const { table } = world;
        const { page, pageSize } = slot.view.shown();
        const before = upTo(page + 1).map(each => rowsAt(each, pageSize));
        if (pick % 2) table.insert(0);
        else table.remove(table.rows.find(row => row.odd)?.id);
        world.upsets++;
        next();
        await world.drain(pick);
        const { data, page: reached } = slot.view.shown();
        const isWhole = [before[reached - 1], rowsAt(reached, pageSize)].some(rows => isDeepStrictEqual(data, rows));
        ok(isWhole, `It mixes pages from before and after an edit: ${data.map(row => row.id)}`);
        world.tell();
      },
    },
    checkFailed: ({ data }) =>
      ok(keepPrevious || !inputs.onlyOdd || data.every(row => row.odd), "Another filter's rows stay beside a failure"),
    check(shown) {
      deepStrictEqual([shown.error, shown.data], [undefined, rowsAt(shown.page, shown.pageSize)]);
      if (setting.total !== 'drifting') checkEnd(shown);
      turns = [];
      upsets = world.upsets;
    },
    follows: () => ['/rows'],
  };
};
