import { createRequire } from 'node:module';
import reqwellHook from 'reqwell/vue';
import { textStore } from '../../support/queue.ts';
import { muteConsole } from '../../support/setup.ts';
import { differential } from './differential.ts';

export const HOOK_EVENTS = ['onSuccess', 'onError', 'onRetry', 'onBeforePushQueue'];
export const GLOBAL_EVENTS = [
  'onBeforeSilentSubmit',
  'onSilentSubmitSuccess',
  'onSilentSubmitError',
  'onSilentSubmitFail',
];

/** Without its `default`, which is itself: alova would follow that round and round when a write succeeds. */
const loadAlovaHook = () => ({ ...createRequire(import.meta.url)('alova/vue'), default: undefined });

export const { alone, same, sameResult, intended } = differential({
  isFresh: true,
  extend(world, library) {
    const l2Cache = { ...textStore(), clear() {} };
    // Its locks go by the id, and a scenario may end with a write in flight.
    const id = crypto.randomUUID();
    const ends = [];
    const close = () => ends.splice(0).forEach(end => end?.());
    const logAs =
      name =>
      ({ behavior, method, queueName, retryTimes, retryDelay, error, silentMethod }) =>
        world.log(
          name,
          behavior,
          method,
          queueName,
          retryTimes,
          retryDelay,
          name === 'onRetry' || error,
          silentMethod?.behavior,
        );
    muteConsole('warn');
    world.onEnd(async () => (close(), l2Cache.texts.clear()));
    return {
      l2Cache,
      /** Loads a page of the app, in place of the last. */
      async open(boot = {}, options = {}) {
        close();
        world.loadAgain();
        world.globalConfig({ ssr: false });
        const statesHook = library === 'alova' ? loadAlovaHook() : reqwellHook;
        const alova = world.create({ id, statesHook, l2Cache, ...options });
        for (const name of GLOBAL_EVENTS) ends.push(world[name](logAs(name)));
        ends.push(world.bootSilentFactory({ alova, delay: 0, ...boot }));
        await world.pass(5);
        return alova;
      },
      hook(handler, options, events = HOOK_EVENTS) {
        const hook = world.useSQRequest(handler, { immediate: false, ...options });
        for (const name of events) hook[name](logAs(name));
        return hook;
      },
    };
  },
});

export const silent = { behavior: 'silent', backoff: { delay: 10 } };
export const withId = { ...silent, silentDefaultResponse: () => ({ id: 7 }) };
export const serveIds = world => (world.serve = ({ path }) => ({ id: 100, path, data: [], total: 0 }));
