import { createRequire } from 'node:module';
import reqwellHook from 'reqwell/vue';
import { effectScope } from 'vue';
import { textStore } from '../support/queue.ts';
import { muteConsole } from '../support/setup.ts';
import { differential } from './support/differential.ts';

const HOOK_EVENTS = ['onSuccess', 'onError', 'onRetry', 'onBeforePushQueue'];

const { sameResult } = differential({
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
      /** Loads a page of the app, in place of the last. */
      async open(boot = {}, options = {}) {
        close();
        world.loadAgain();
        world.globalConfig({ ssr: false });
        const statesHook = library === 'alova' ? createRequire(import.meta.url)('alova/vue') : reqwellHook;
        const alova = world.create({ id, statesHook, l2Cache, ...options });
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

const silent = { behavior: 'silent', backoff: { delay: 10 } };

const FORM = { 'Content-Type': 'application/x-www-form-urlencoded' };

sameResult('sends the silent write of a second instance', async ({ open, create, hook, pass, requests }) => {
  const { options } = await open();
  const other = create({ baseURL: '/other', statesHook: options.statesHook });
  await hook(() => other.Post('/a'), silent).send();
  await pass();
  return requests;
});

sameResult('gives beforeRequest the object of a silent form post', async ({ open, hook, pass, requests }) => {
  const beforeRequest = method => void (method.data = `${new URLSearchParams({ ...method.data, sign: 's' })}`);
  const alova = await open({}, { beforeRequest });
  await hook(() => alova.Post('/a', { title: 't' }, { headers: FORM }), silent).send();
  await pass();
  return requests;
});

sameResult('keeps the meta that is set on a silent method', async ({ open, hook, pass }) => {
  const seen = [];
  const alova = await open({}, { beforeRequest: ({ meta }) => void seen.push(meta?.role) });
  await hook(() => Object.assign(alova.Post('/a'), { meta: { role: 'visitor' } }), silent).send();
  await pass();
  return seen;
});

sameResult('adds nothing to the meta of a queued request', async ({ open, hook, outcome }) => {
  const seen = [];
  const alova = await open({}, { beforeRequest: ({ meta }) => void seen.push(meta) });
  await outcome(hook(() => alova.Post('/a', {}, { meta: { retry: 3 } })).send());
  return seen;
});

sameResult('calls onRetry and onFallback after the unmount', async world => {
  const alova = await world.open();
  const scope = effectScope();
  const options = { ...silent, maxRetryTimes: 1 };
  await scope.run(() => world.hook(() => alova.Post('/a?failures=9'), options, ['onRetry', 'onFallback'])).send();
  scope.stop();
  await world.pass(200);
  return world.happened();
});

sameResult('queues a request whose body holds a file', async ({ open, hook, outcome }) => {
  const alova = await open({}, { beforeRequest: method => void (method.data = method.data.file.name) });
  return outcome(hook(() => alova.Post('/a', { file: new File(['a'], 'a.txt') })).send());
});

sameResult('gives beforeRequest the Date of a silent write', async ({ open, hook, pass }) => {
  const seen = [];
  const alova = await open({}, { beforeRequest: ({ data }) => void seen.push(data.due instanceof Date) });
  await hook(() => alova.Post('/a', { due: new Date(0) }), silent).send();
  await pass();
  return seen;
});

sameResult('sends what onBeforeSilentSubmit makes of the method', async world => {
  const alova = await world.open();
  world.onEnd(world.onBeforeSilentSubmit(({ method }) => void (method.data.step = 2)));
  await world.outcome(world.hook(() => alova.Post('/a', { step: 1 }), silent).send());
  return world.requests;
});

sameResult('sends what onBeforePushQueue makes of the entity', async ({ open, hook, outcome, requests }) => {
  const alova = await open();
  const { send } = hook(() => alova.Post('/a', { step: 1 }), silent).onBeforePushQueue(
    ({ silentMethod }) => void (silentMethod.entity.data.step = 2),
  );
  await outcome(send());
  return requests;
});

sameResult('lets onSilentSubmitError remove a write that has failed for good', async world => {
  muteConsole('error');
  const alova = await world.open();
  world.onEnd(world.onSilentSubmitError(({ silentMethod }) => silentMethod.remove()));
  await world.outcome(world.hook(() => alova.Post('/a?failures=9'), silent).send());
  await world.open();
  await world.pass();
  return world.requests;
});

sameResult("saves a field of the app's own on a silent method", async world => {
  const alova = await world.open({ delay: 1000 });
  const { send } = world
    .hook(() => alova.Post('/a', {}, { name: 'own' }), silent)
    .onSuccess(({ silentMethod }) => Object.assign(silentMethod, { operation: 'add' }).save());
  await world.outcome(send());
  return [(await world.getSilentMethod('own')).operation];
});

sameResult("shows the server's answer as the data of a silent write", async world => {
  world.serve = () => ({ id: 100, createdAt: 5 });
  const alova = await world.open();
  const silentDefaultResponse = () => ({ id: 0, title: 'new' });
  const { send, data } = world.hook(() => alova.Post('/a'), { ...silent, silentDefaultResponse });
  await world.outcome(send());
  return data.value;
});

sameResult('sends a queued read before the write behind it', async ({ open, hook, pass, requests }) => {
  const alova = await open();
  void hook(() => alova.Get('/read')).send();
  void hook(() => alova.Post('/write')).send();
  await pass();
  return requests;
});

sameResult('goes on retrying a manual write after the unmount', async world => {
  const alova = await world.open();
  const scope = effectScope();
  const options = { immediate: false, backoff: { delay: 30 } };
  const { send } = scope.run(() => world.useRetriableRequest(() => alova.Post('/a?failures=2'), options));
  send().catch(() => {});
  await world.pass(30);
  scope.stop();
  await world.pass(300);
  return world.requests;
});
