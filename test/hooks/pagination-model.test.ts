import fc from 'fast-check';
import { createClient } from 'reqwell';
import { usePagination } from 'reqwell/vue';
import { expect, it } from 'vitest';
import { effectScope, ref } from 'vue';

const numRuns = Number(process.env.SEQUENCES ?? 400);
const seed = Number(process.env.SEED ?? 1);

const pick = fc.nat(50);
const of = (...kinds) =>
  fc.record({ kind: fc.constantFrom(...kinds), pick, announced: fc.boolean(), waits: fc.boolean() });
const step = fc.oneof(
  { weight: 3, arbitrary: of('turn', 'next', 'next', 'size', 'filter') },
  { weight: 4, arbitrary: of('insert', 'remove', 'remove', 'replace') },
  { weight: 2, arbitrary: of('refresh', 'reload', 'outside write', 'fail') },
  { weight: 5, arbitrary: of('deliver', 'deliver', 'quiet') },
);
const mode = fc.record({ append: fc.boolean(), cached: fc.boolean(), hasTotal: fc.boolean(), count: fc.nat(14) });

const turn = () => new Promise(resolve => setImmediate(resolve));

const play = async ({ append, cached, hasTotal, count }, steps) => {
  let nextId = 0;
  const newRow = odd => ({ id: ++nextId, odd, version: 0 });
  const all = Array.from({ length: count }, (_row, index) => newRow(index % 2 === 1));
  const matching = onlyOdd => all.filter(row => !onlyOdd || row.odd);
  const underWay = [];

  const client = createClient({
    ssr: false,
    cacheFor: cached ? {} : null,
    requestAdapter(_elements, { type, config: { params } }) {
      const rows = matching(params.onlyOdd);
      const data = structuredClone(rows.slice((params.page - 1) * params.size, params.page * params.size));
      const answer = new Promise((resolve, reject) => {
        const deliver = () => resolve({ data, total: hasTotal ? rows.length : undefined });
        if (type === 'POST') resolve();
        else underWay.push({ deliver, fail: () => reject(new Error('lost')) });
      });
      return { response: () => answer, headers() {}, abort() {} };
    },
  });
  const announce = () => client.Post('/', {}, { name: 'write' });

  const onlyOdd = ref(false);
  const scope = effectScope();
  const list = scope.run(() =>
    usePagination(
      (page, size) => client.Get('/', { params: { page, size, onlyOdd: onlyOdd.value }, hitSource: 'write' }),
      {
        append,
        initialPageSize: 3,
        watchingStates: [onlyOdd],
      },
    ),
  );
  const { data, page, pageSize, total, pageCount, isLastPage, loading, refreshing, error } = list;
  const promises = [];

  const checkWhenQuiet = async () => {
    for (await turn(); underWay.length || error.value; await turn()) {
      if (underWay.length) underWay.pop().deliver();
      else promises.push(list.refresh());
    }
    const rows = matching(onlyOdd.value);
    const end = page.value * pageSize.value;
    const pages = Math.ceil(rows.length / pageSize.value);
    expect({
      data: data.value,
      total: total.value,
      pageCount: pageCount.value,
      isLastPage: isLastPage.value,
      busy: loading.value || refreshing.value,
    }).toEqual({
      data: rows.slice(append ? 0 : end - pageSize.value, end),
      total: hasTotal ? rows.length : undefined,
      pageCount: hasTotal ? pages : undefined,
      isLastPage: hasTotal ? page.value >= pages : rows.length < end,
      busy: false,
    });
  };

  await turn();
  for (const { kind, pick: number, announced, waits } of steps) {
    // A user acts on a row that is on screen, and the server has the same row.
    const row = data.value[number % data.value.length];
    const at = all.findIndex(each => each.id === row?.id);
    const tell = async edit => {
      if (announced) await announce();
      promises.push(edit());
    };

    if (kind === 'turn') page.value = (number % 5) + 1;
    else if (kind === 'next' && !isLastPage.value) page.value++;
    else if (kind === 'size') pageSize.value = (number % 4) + 1;
    else if (kind === 'filter') onlyOdd.value = !onlyOdd.value;
    else if (kind === 'insert' && at >= 0) {
      const added = newRow(true);
      all.splice(at + 1, 0, added);
      await tell(() => list.insert({ ...added }, row));
    } else if (kind === 'remove' && at >= 0) {
      all.splice(at, 1);
      await tell(() => list.remove(row));
    } else if (kind === 'replace' && at >= 0) {
      const changed = (all[at] = { ...all[at], version: all[at].version + 1 });
      await tell(() => list.replace({ ...changed }, row));
    } else if (kind === 'refresh') promises.push(list.refresh(announced ? (number % 5) + 1 : row));
    else if (kind === 'reload') promises.push(list.reload());
    else if (kind === 'outside write') {
      all.splice(number % (all.length + 1), number % 3, ...(announced ? [newRow(number % 2 === 0)] : []));
      await announce();
    } else if (kind === 'quiet') await checkWhenQuiet();
    else if (kind === 'deliver' || kind === 'fail') underWay.splice(number % underWay.length, 1)[0]?.[kind]();

    if (waits) await turn();
    expect(new Set(data.value.map(each => each.id)).size).toBe(data.value.length);
  }
  await checkWhenQuiet();
  await Promise.all(promises);
  scope.stop();
};

it('equals the server whenever it is quiet', { timeout: numRuns * 200 }, () =>
  fc.assert(fc.asyncProperty(mode, fc.array(step, { maxLength: 40, size: 'max' }), play), { seed, numRuns }),
);
