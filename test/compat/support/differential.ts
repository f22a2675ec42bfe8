import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import * as alova from 'alova';
import * as alovaClient from 'alova/client';
import alovaFetch from 'alova/fetch';
import * as reqwell from 'reqwell';
import * as reqwellClient from 'reqwell/client';
import reqwellFetch from 'reqwell/fetch';
import { expect, it, vi } from 'vitest';
import { catchUnhandled } from '../../support/setup.ts';

export const LIBRARIES = {
  alova: { ...alova, ...alovaClient, adapterFetch: alovaFetch },
  reqwell: { ...reqwell, ...reqwellClient, adapterFetch: reqwellFetch },
};

/** alova as a page that has just loaded has it. It keeps its queues and its one `statesHook` in its modules. */
const loadAlovaAfresh = () => {
  const require = createRequire(import.meta.url);
  for (const path of Object.keys(require.cache)) if (/node_modules.@?alova/.test(path)) delete require.cache[path];
  return { ...require('alova'), ...require('alova/client'), adapterFetch: require('alova/fetch') };
};

export const MANUAL = ['from-alova', 'alova-extras'].map(page => readFileSync(`docs/${page}.md`, 'utf8')).join('\n');

const isPlain = value => value?.constructor === Object;

/** A value as it is now, in a form that both libraries can be compared by. */
export const plain = value =>
  JSON.parse(
    JSON.stringify(value ?? null, (_name, part) => {
      if (part instanceof Error) return `error ${part.message}`;
      if (isPlain(part))
        return Object.fromEntries(Object.entries(part).sort(([one], [other]) => one.localeCompare(other)));
      return part?.send && part.url ? `${part.type} ${part.url}` : part;
    }),
  );

/** Lets promises, body reads and renders run. None of them waits for the fake clock. */
const flush = async () => {
  for (let turn = 0; turn < 4; turn++) await new Promise(resolve => setImmediate(resolve));
};

/** Moves the fake clock, by default past all that a scenario has under way. */
const pass = async (time = 100) => {
  await flush();
  for (let left = time; left > 0; left -= 5) {
    vi.advanceTimersByTime(5);
    await flush();
  }
};

/** A `fetch` on the fake clock, so that both libraries meet the same order of events. A request takes `?ms`, or 20. */
const fetchFor = world => {
  const counts = {};
  return (url, { method, body, signal, headers }) =>
    new Promise((resolve, reject) => {
      const { pathname: path, searchParams } = new URL(url, 'http://localhost');
      const query = Object.fromEntries(searchParams);
      const count = (counts[url] = (counts[url] ?? 0) + 1);
      world.requests.push(`${method} ${url}${body ? ` ${body}` : ''}`);
      world.log(world.requests.at(-1));
      const answer = world.serve({ path, query, count, body, headers: new Headers(headers) });
      const abort = () => {
        clearTimeout(timer);
        world.log(`aborted ${url}`);
        reject(signal.reason);
      };
      const timer = setTimeout(
        () => {
          signal.removeEventListener('abort', abort);
          if (answer instanceof Error) reject(answer);
          else resolve(answer instanceof Response ? answer : Response.json(answer));
        },
        +(query.ms ?? 20),
      );
      signal.addEventListener('abort', abort);
    });
};

const serve = ({ path, query, count }) => {
  if (path === '/down') return new TypeError('no network');
  return count <= +(query.failures ?? 0) ? new Response('{}', { status: 500 }) : { path, ...query, count };
};

const responded = response => {
  if (!response.ok) throw new Error(`status ${response.status}`);
  return response.json();
};

const play = async (name, scenario, { extend, isFresh }, unhandled) => {
  const load = () => (isFresh && name === 'alova' ? loadAlovaAfresh() : LIBRARIES[name]);
  let library = load();
  const record = { timeline: [], frames: [] };
  const cleanups = [];
  const world = {
    ...library,
    pass,
    /** Gives the world the library of another page load. */
    loadAgain: () => void Object.assign(world, (library = load())),
    /** The name of each event and request so far. */
    happened: () => record.timeline.map(line => JSON.parse(line)[0]),
    serve,
    requests: [],
    ...record,
    log: (...parts) => void record.timeline.push(JSON.stringify(plain(parts))),
    onEnd: cleanup => cleanups.push(cleanup),
    create: options =>
      library.createAlova({
        requestAdapter: library.adapterFetch({ customFetch }),
        statesHook: world.statesHook,
        cacheLogger: null,
        responded,
        ...options,
      }),
    /** Lets time pass, and gives what the promise came to. */
    async outcome(promise, time) {
      let result = 'pending';
      Promise.resolve(promise).then(
        value => (result = value),
        error => (result = { failed: error }),
      );
      await pass(time);
      return result;
    },
  };
  const customFetch = fetchFor(world);
  Object.assign(world, extend?.(world, name));
  try {
    const result = plain(await scenario(world));
    return { ...record, result, unhandled: plain(unhandled.splice(0)) };
  } finally {
    for (const cleanup of cleanups) await cleanup();
    if (isFresh) vi.clearAllTimers();
    library.globalConfig({ autoHitCache: 'global', ssr: false });
    await library.invalidateCache();
    localStorage.clear();
  }
};

/**
 * Ways to run a scenario on both libraries. `same` compares all that it recorded and returned, and `sameResult` only
 * what it returned. `intended` pins what each returns, and its name must be a row of the manual.
 * `alone` is for what alova has no part in, and pins what Reqwell returns.
 */
export const differential = ({ hasClock = true, ...setting } = {}) => {
  const playOn = async (names, scenario) => {
    const unhandled = catchUnhandled();
    if (hasClock) vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'Date'] });
    try {
      const records = [];
      for (const name of names) records.push(await play(name, scenario, setting, unhandled));
      return records;
    } finally {
      vi.useRealTimers();
    }
  };

  const playBoth = scenario => playOn(['alova', 'reqwell'], scenario);

  return {
    alone: (name, scenario, expected) =>
      it(name, async () => {
        const [{ result }] = await playOn(['reqwell'], scenario);
        expect(result).toEqual(expected);
      }),
    same: (name, scenario) =>
      it(name, async () => {
        const [before, after] = await playBoth(scenario);
        expect(before.result ?? before.timeline[0], 'something to compare').toBeDefined();
        expect(after).toEqual(before);
      }),
    sameResult: (name, scenario) =>
      it(name, async () => {
        const [before, after] = await playBoth(scenario);
        expect(before.result).not.toBeNull();
        expect(after.result).toEqual(before.result);
      }),
    intended: (name, scenario, expected) =>
      it(`differs on purpose: ${name}`, async () => {
        const [before, after] = await playBoth(scenario);
        expect({ alova: before.result, reqwell: after.result }).toEqual(expected);
        expect(MANUAL).toContain(`| ${name} `);
      }),
  };
};

/** Sends each method in turn, and gives its answer and whether that came from the cache. */
export const inTurn = async ({ outcome }, ...methods) => {
  const results = [];
  for (const method of methods) results.push([await outcome(method, 30), method.fromCache]);
  return results;
};
