// What is measured. In each case:
// - `work` names a file under work/ and its export, and `framework` the file that each library is used through.
// - `through` names that file for a case that has no framework. Default: `client`.
// - `inChromium` runs it in a page, and not in Node.
// - `sizes` are the sizes to run it at, and `quickSizes` stand in for them under --quick.
// - `largestFor` has the largest size for a library that cannot finish them all.
// - `rounds` caps the rounds of a case that is exact or slow.
// - `target` is a `ratio` to the best peer (or to the library `against`), a `limit`, or the most `growth`.
//   A ratio is always one of costs, so for a rate it is the rival's figure over ours.
import { BYTES_CASES } from './bytes.js';

const CACHES = ['reqwell', 'tanstack', 'alova'];
const NO_SIGNAL = 'tanstack-no-signal';
const CLIENTS = [...CACHES, NO_SIGNAL, 'ky', 'ofetch', 'bare', 'abortable'];
const TANSTACK = { library: 'tanstack' };

/** `cold` and `cached` are the target ratios of a mount. */
const FRAMEWORKS = {
  react: { name: 'React', libraries: [...CACHES, 'swr', 'bare'], cold: 0.9, cached: 0.9 },
  vue: { name: 'Vue', libraries: [...CACHES, 'bare'], cold: 0.8, cached: 0.7 },
  svelte: { name: 'Svelte', libraries: ['reqwell', 'tanstack', 'bare'], cold: 0.8, cached: 0.8 },
  solid: { name: 'Solid', libraries: ['reqwell', 'tanstack', 'bare'], cold: 0.8, cached: 0.8 },
};

const COMPONENTS = { sizes: [1000], quickSizes: [10], unit: 'ms' };

const mountCasesOf = framework => {
  const { name, libraries, cold, cached } = FRAMEWORKS[framework];
  return [
    {
      id: `${framework}-cold`,
      title: `Mount, load and unmount 1,000 ${name} components`,
      work: 'hooks.coldMount',
      libraries: [...libraries, NO_SIGNAL],
      target: { ratio: cold },
    },
    {
      id: `${framework}-cached`,
      title: `1,000 ${name} components from the cache`,
      work: 'hooks.cachedMount',
      libraries,
      target: { ratio: cached },
    },
  ].map(each => ({ ...COMPONENTS, ...each, framework }));
};

const mountCases = Object.keys(FRAMEWORKS).flatMap(mountCasesOf);

const chromiumCases = ['react', 'vue']
  .flatMap(mountCasesOf)
  .map(each => ({ ...each, id: `chromium-${each.id}`, title: `${each.title}, in Chromium`, inChromium: true }));

const rerenderCase = {
  ...COMPONENTS,
  id: 'react-rerender',
  title: 'Render 1,000 mounted React components again',
  work: 'hooks.rerender',
  framework: 'react',
  libraries: FRAMEWORKS.react.libraries,
  target: { ratio: 1 },
};

const renderCases = Object.entries({ cold: 2, cached: 1 }).map(([state, limit]) => ({
  id: `renders-${state}`,
  title: `Renders of a React component, ${state}`,
  work: `hooks.${state}Renders`,
  framework: 'react',
  libraries: [...CACHES, 'swr', ...(state === 'cold' ? [NO_SIGNAL] : [])],
  rounds: 1,
  unit: 'renders',
  target: { limit },
}));

const COMPARISONS = [
  {
    id: 'hit-row',
    title: 'Build a method and await a cached row',
    work: 'reads.cachedRow',
    libraries: CACHES,
    unit: 'µs',
    target: { ratio: 1, against: TANSTACK },
  },
  {
    id: 'hit-list',
    title: '1,000 cached rows with `copy: false`',
    work: 'reads.cachedList',
    options: { copy: false },
    libraries: CACHES,
    sizes: [1000],
    unit: 'µs',
    target: { ratio: 1, against: TANSTACK },
  },
  {
    id: 'hit-copy',
    title: '1,000 cached rows as a private copy',
    work: 'reads.cachedList',
    workFor: { bare: 'reads.parsedList' },
    libraries: ['reqwell', 'bare'],
    sizes: [1000],
    unit: 'µs',
    target: { ratio: 0.5, against: { library: 'bare', title: '`JSON.parse`' } },
  },
  {
    id: 'miss',
    title: 'A miss, with `fetch` stubbed',
    work: 'reads.miss',
    libraries: CLIENTS,
    unit: 'µs',
    target: { ratio: 0.7, against: TANSTACK },
  },
  {
    id: 'invalidate',
    title: 'A write that invalidates 10 of 10,000 entries',
    work: 'invalidation.invalidation',
    libraries: CACHES,
    sizes: [10_000],
    quickSizes: [100],
    unit: 'µs',
    target: { ratio: 0.8 },
  },
  {
    id: 'row-heap',
    title: 'Heap for each cached row',
    work: 'row-heap.rowHeap',
    libraries: [...CACHES, NO_SIGNAL],
    sizes: [100_000],
    quickSizes: [100],
    rounds: 1,
    unit: 'B',
    target: { ratio: 1 },
  },
  {
    id: 'loopback',
    title: 'A GET over loopback, 20 at a time',
    work: 'reads.loopback',
    libraries: CLIENTS,
    unit: 'µs',
    target: { ratio: 1.1, against: { library: 'abortable' } },
  },
  {
    id: 'response',
    title: 'A 1 MB JSON response',
    work: 'reads.largeResponse',
    libraries: ['reqwell', 'bare'],
    sizes: [1],
    quickSizes: [0.1],
    unit: 'ms',
    target: { ratio: 1.3, against: { library: 'bare', title: '`response.json()`' } },
  },
  {
    id: 'stream',
    title: 'Server-sent events, each parsed as JSON',
    work: 'streams.eventRate',
    through: 'stream',
    libraries: ['reqwell', 'parser'],
    unit: 'messages/s',
    target: { ratio: 2, against: { library: 'parser', title: 'eventsource-parser' } },
  },
  ...mountCases,
  rerenderCase,
  ...chromiumCases,
  ...renderCases,
  ...BYTES_CASES,
];

const hookScaling = ['react', 'vue'].flatMap(framework =>
  [
    {
      id: `scale-update-${framework}`,
      title: `One update among n ${FRAMEWORKS[framework].name} hooks`,
      work: 'hooks.singleUpdate',
    },
    {
      id: `scale-key-${framework}`,
      title: `Each of n ${FRAMEWORKS[framework].name} hooks on one key`,
      work: 'hooks.sharedKey',
    },
  ].map(each => ({ ...each, framework, sizes: [100, 1000], quickSizes: [10, 20] })),
);

const pageScaling = [
  { id: 'scale-pages', title: 'Each of n pages appended by number', work: 'pages.numberedPages' },
  {
    id: 'scale-cursor',
    title: 'Each of n pages appended by cursor',
    work: 'pages.cursorPages',
    libraries: ['reqwell', 'tanstack', NO_SIGNAL],
  },
].map(each => ({ ...each, framework: 'react', sizes: [100, 1000], quickSizes: [3, 6] }));

const recordScaling = [
  {
    id: 'scale-records-load',
    title: 'One more list among n, with `records`',
    work: 'records.listLoad',
    workFor: { normy: 'records.briefListLoad' },
  },
  {
    id: 'scale-records-write',
    title: 'A write that changes one record of n lists',
    work: 'records.recordWrite',
    workFor: { normy: 'records.briefRecordWrite' },
  },
].map(each => ({
  ...each,
  through: 'records',
  libraries: ['reqwell', 'normy'],
  sizes: [100, 400, 10_000],
  largestFor: { normy: 400 },
  rounds: 1,
  quickSizes: [5, 10],
}));

const heapScaling = [
  {
    id: 'scale-requests',
    title: 'Heap after n distinct requests',
    work: 'leaks.distinctRequests',
    sizes: [10_000, 200_000],
  },
  {
    id: 'scale-clients',
    title: 'Heap after n short-lived clients',
    work: 'leaks.shortLivedClients',
    sizes: [1000, 30_000],
  },
].map(each => ({ ...each, quickSizes: [100, 200], rounds: 1, unit: 'MB', target: { growth: 1.1 } }));

const SCALING = [
  {
    id: 'scale-invalidate',
    title: 'A write that invalidates 10 of n entries',
    work: 'invalidation.invalidation',
    sizes: [1000, 100_000],
    quickSizes: [100, 200],
  },
  {
    id: 'scale-paths',
    title: 'A write to a path above 10 of n entries',
    work: 'invalidation.invalidation',
    through: 'paths',
    options: { verb: 'PUT' },
    sizes: [1000, 100_000],
    quickSizes: [100, 200],
  },
  ...recordScaling,
  ...hookScaling,
  ...pageScaling,
  {
    id: 'scale-response',
    title: 'Each MB of a response of n MB',
    work: 'reads.largeResponse',
    libraries: ['reqwell', 'bare'],
    sizes: [1, 10],
    quickSizes: [0.1, 0.2],
    unit: 'ms',
  },
  ...heapScaling,
].map(each => ({ libraries: ['reqwell'], rounds: 2, unit: 'µs', target: { growth: 1.5 }, ...each }));

export const CASES = [...COMPARISONS, ...SCALING];
