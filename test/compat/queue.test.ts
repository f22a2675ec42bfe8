import { describe } from 'vitest';
import { effectScope } from 'vue';
import { fakeNetwork } from '../support/queue.ts';
import { muteConsole } from '../support/setup.ts';
import {
  GLOBAL_EVENTS,
  HOOK_EVENTS,
  intended,
  same,
  sameResult,
  serveIds,
  silent,
  withId,
} from './support/queue-world.ts';

sameResult('sends an invalid Date in a silent write as null', async ({ open, hook, outcome, requests }) => {
  const alova = await open();
  await outcome(hook(() => alova.Post('/a', { day: new Date(NaN) }), silent).send());
  return requests;
});

describe('a request that waits its turn', () => {
  for (const options of [{}, { maxRetryTimes: 2, retryError: /./ }]) {
    same(
      `is sent once and rejects, with ${Object.keys(options).length} retry options`,
      async ({ open, hook, outcome }) => {
        const alova = await open();
        const { send } = hook(url => alova.Post(url), options, [...HOOK_EVENTS, 'onFallback']);
        return [await outcome(send('/a?failures=1'), 1500), await outcome(send('/down')), await outcome(send('/b'))];
      },
    );
  }

  for (const mode of ['memory', 'restore']) {
    sameResult(`passes a write that is stuck if the cache has its answer, in ${mode}`, async world => {
      let alova = await world.open();
      const read = () => alova.Get('/a', { cacheFor: { mode, expire: 9000 } });
      await world.outcome(read());
      await world.outcome(world.hook(() => alova.Post('/slow?ms=200'), silent).send(), 5);
      if (mode === 'restore') alova = await world.open({ delay: 9000 });
      const events = [];
      const hook = world
        .hook(read)
        .onPushedQueue(() => events.push('pushed'))
        .onSuccess(() => events.push('success'));
      const outcome = [await world.outcome(hook.send(), 10), [...events]];
      await world.pass(200);
      return outcome;
    });
  }

  same('fails at once while offline', async ({ open, hook, outcome }) => {
    const alova = await open();
    fakeNetwork(false);
    return outcome(hook(() => alova.Post('/down')).send());
  });

  same('takes what responded.onError makes of a failure', async ({ open, hook, outcome }) => {
    const alova = await open({}, { responded: { onError: () => 'made up' } });
    return outcome(hook(() => alova.Post('/down')).send());
  });

  same('names its queue by a function', async ({ open, hook, outcome }) => {
    const alova = await open();
    return outcome(hook(() => alova.Post('/a'), { queue: ({ args, method }) => args[0] + method.url }).send('q'));
  });

  intended(
    "`onBeforePushQueue` refuses a `'queue'` request",
    async ({ open, hook, outcome }) => {
      const alova = await open();
      return outcome(
        hook(() => alova.Post('/a'))
          .onBeforePushQueue(() => false)
          .send(),
      );
    },
    { alova: 'pending', reqwell: null },
  );

  intended(
    "A `'queue'` request",
    async world => {
      const alova = await world.open({ delay: 1000 });
      void world.hook(() => alova.Post('/a?ms=500')).send();
      await world.pass();
      const counts = [world.requests.length, (await world.filterSilentMethods()).length];
      await world.pass(500);
      return counts;
    },
    { alova: [0, 1], reqwell: [1, 1] },
  );

  /** Fills the queue behind a slow request, and gives what each send came to so far. */
  const fill = async ({ open, hook, pass }, behaviors) => {
    const alova = await open();
    const results = behaviors.map(() => 'pending');
    for (const [index, behavior] of behaviors.entries()) {
      const method = alova.Post(index ? `/${index}` : '/0?ms=200', {}, { name: `n${index}` });
      void hook(() => method, { ...withId, behavior }, [])
        .send()
        .then(
          data => (results[index] = data?.path),
          () => (results[index] = 'rejected'),
        );
      await pass(5);
    }
    return { alova, results };
  };

  sameResult('is listed among the stored writes', async world => {
    const list = async (...filter) =>
      (await world.filterSilentMethods(...filter)).map(({ entity, cache, active }) => [entity, cache, !!active]);
    await fill(world, ['queue', 'silent', 'queue', 'queue', 'silent']);
    const lists = [await list(), await list(/[01]/, 'default', true), await list('n2'), await list('n2', 'other')];
    const { behavior } = await world.getSilentMethod('n3');
    await world.pass(400);
    return [lists, behavior];
  });

  sameResult('is listed until it is over', async world => {
    await fill(world, ['queue', 'queue']);
    const { length } = await world.filterSilentMethods();
    await world.pass(300);
    return [length, await world.filterSilentMethods()];
  });

  sameResult('is listed by the time of onPushedQueue', async world => {
    const { open, hook, outcome } = world;
    const alova = await open();
    let listed = Promise.resolve([]);
    await outcome(
      hook(() => alova.Post('/a'))
        .onPushedQueue(() => void (listed = world.filterSilentMethods()))
        .send(),
    );
    return (await listed).length;
  });

  intended(
    "Removing or replacing a `'queue'` request",
    async world => {
      const { alova, results } = await fill(world, ['queue', 'queue', 'queue', 'queue']);
      const [, second, third] = await world.filterSilentMethods();
      await second.remove();
      const { send } = world
        .hook(() => alova.Post('/new'))
        .onBeforePushQueue(({ silentMethod }) => (void third.replace(silentMethod), false));
      await world.outcome(send(), 400);
      return [world.requests.map(request => request.split(' ')[1]), results];
    },
    {
      alova: [
        ['/0?ms=200', '/new', '/3'],
        ['/0', 'pending', 'pending', '/3'],
      ],
      reqwell: [
        ['/0?ms=200', '/new', '/3'],
        ['/0', 'rejected', '/new', '/3'],
      ],
    },
  );
});

describe('a silent write', () => {
  for (const [name, options] of Object.entries({
    'no limit': {},
    'a limit': { maxRetryTimes: 2 },
    'a pattern alone': { retryError: /500/ },
    'a pattern that matches': { retryError: /500/, maxRetryTimes: 1 },
    'a pattern that does not': { retryError: /404/, maxRetryTimes: 1 },
    'a name that matches': { retryError: { name: /^Error/ }, maxRetryTimes: 1 },
    'a message that matches': { retryError: { name: /Type/, message: /500/ }, maxRetryTimes: 1 },
    'a name that does not': { retryError: { name: /Type/ }, maxRetryTimes: 1 },
  })) {
    same(`is retried by ${name}, holds its queue, and goes on at the next page load`, async world => {
      const alova = await world.open();
      const { send } = world.hook(url => alova.Post(url), { ...withId, ...options }, []);
      await send('/a?failures=6');
      await world.pass(150);
      await send('/b');
      await world.pass();
      world.log('reload');
      await world.open();
      await world.pass(150);
    });
  }

  same('succeeds before onPushedQueue', async ({ open, hook, outcome }) => {
    const alova = await open({ delay: 1000 });
    await outcome(hook(() => alova.Post('/a'), silent, [...HOOK_EVENTS, 'onPushedQueue', 'onComplete']).send());
  });

  sameResult('waits a second between tries by default', async ({ open, hook, pass, timeline }) => {
    const alova = await open();
    await hook(() => alova.Post('/a?failures=2'), { behavior: 'silent', maxRetryTimes: 2 }, []).send();
    await pass(2100);
    return timeline;
  });

  same('is given up for good where its hook has an onFallback', async world => {
    const alova = await world.open();
    await world.hook(() => alova.Post('/down'), silent, ['onFallback']).send();
    await world.pass();
    await world.open();
    await world.pass();
  });

  sameResult('keeps its extraData, and what needs a serializer, through a page load', async world => {
    const url = { forward: value => (value instanceof URL ? value.href : undefined), backward: href => new URL(href) };
    const alova = await world.open({ delay: 1000, serializers: { url } });
    const { send } = world
      .hook(() => alova.Post('/a', {}, { name: 'a' }), { ...silent, maxRetryTimes: 3, retryError: /x/ })
      .onSuccess(({ silentMethod }) => {
        Object.assign(silentMethod, { reviewData: { link: new URL('http://example.test/a') }, extraData: /b/ });
        return silentMethod.save();
      });
    await world.outcome(send());
    await world.open({ serializers: { url } });
    const { reviewData, extraData, behavior, cache, maxRetryTimes, backoff } = await world.getSilentMethod('a');
    return [reviewData.link.pathname, extraData.source, behavior, cache, maxRetryTimes, backoff];
  });

  sameResult("keeps its adapter's options", async world => {
    const seen = [];
    const requestAdapter = ({ headers }, { config }) => {
      seen.push([config.withCredentials, config.custom, Object.keys(headers)]);
      return { response: async () => Response.json({}), headers: async () => ({}), abort() {} };
    };
    const options = { requestAdapter, baseURL: 'http://other.test' };
    const alova = await world.open({ delay: 1000 }, options);
    await world.outcome(
      world.hook(() => alova.Post('/a', {}, { withCredentials: true, custom: { a: [1] } }), silent).send(),
    );
    await world.open({}, options);
    await world.pass();
    return seen;
  });

  intended(
    'A silent write that gets no answer',
    async ({ open, hook, pass, requests }) => {
      const alova = await open();
      await hook(() => alova.Post('/down'), silent).send();
      await pass();
      return requests.length > 1;
    },
    { alova: false, reqwell: true },
  );

  intended(
    'A silent write that gets no answer',
    async ({ open, hook, pass, requests }) => {
      const onError = () => Promise.reject(new Error('Check your connection'));
      const alova = await open({}, { responded: { onError } });
      await hook(() => alova.Post('/down'), silent).send();
      await pass();
      return requests.length > 1;
    },
    { alova: false, reqwell: true },
  );

  intended(
    'A silent write that has failed',
    async ({ open, hook, pass, requests }) => {
      const alova = await open();
      await hook(() => alova.Post('/a?failures=1'), silent).send();
      await pass();
      await hook(() => alova.Post('/b'), { ...silent, queue: 'other' }).send();
      await pass();
      return requests.length;
    },
    { alova: 1, reqwell: 2 },
  );

  intended(
    'A silent write while offline',
    async ({ open, hook, pass, requests }) => {
      const alova = await open();
      fakeNetwork(false);
      await hook(() => alova.Post('/down'), { ...silent, maxRetryTimes: 1 }).send();
      await pass();
      return requests.length;
    },
    { alova: 2, reqwell: 0 },
  );

  intended(
    'A silent write that gets a 401',
    async world => {
      world.serve = () => new Response('{}', { status: 401 });
      const alova = await world.open();
      await world.hook(() => alova.Post('/a'), { ...silent, maxRetryTimes: 1 }).send();
      await world.pass();
      return [world.requests.length, world.happened().includes('onSilentSubmitFail')];
    },
    { alova: [2, true], reqwell: [1, false] },
  );

  intended(
    "A method's own credentials",
    async ({ open, hook, outcome }) => {
      const alova = await open({ delay: 1000 });
      await outcome(hook(() => alova.Post('/a', {}, { headers: { authorization: 'sample' } }), silent).send());
      return [...alova.l2Cache.texts.values()].join().includes('sample');
    },
    { alova: true, reqwell: false },
  );

  intended(
    'A silent read',
    async ({ open, hook, outcome }) => {
      const alova = await open();
      return (await outcome(hook(() => alova.Get('/a'), silent).send())).path;
    },
    { alova: null, reqwell: '/a' },
  );
});

describe('booting', () => {
  sameResult('is announced after the default delay', async world => {
    let count = 0;
    await world.open({ delay: undefined });
    world.onEnd(world.onSilentSubmitBoot(() => count++));
    await world.pass(480);
    const early = count;
    await world.pass(30);
    return [early, count];
  });

  for (const [name, requestWait] of Object.entries({
    number: 60,
    function: ({ entity }, queue) => (entity.url === '/1' && queue === 'default' ? 60 : 0),
    list: [{ queue: /^oth/, wait: 60 }],
  })) {
    for (const behavior of ['silent', 'queue']) {
      sameResult(
        `takes a ${name} as the requestWait of a '${behavior}' request`,
        async ({ open, hook, pass, requests }) => {
          const alova = await open({ requestWait });
          const counts = [];
          for (const [url, queue] of [
            ['/1', 'default'],
            ['/2', 'default'],
            ['/3', 'other'],
          ]) {
            void hook(() => alova.Post(url), { behavior, queue }).send();
            for (const time of [50, 150]) counts.push((await pass(time), requests.length));
          }
          return counts;
        },
      );
    }
  }
});

describe('placeholders', () => {
  sameResult('are told from other values, and give their defaults', async world => {
    const alova = await world.open({ delay: 1000 });
    const data = await world
      .hook(() => alova.Post('/a'), { ...silent, silentDefaultResponse: () => ({ id: 7, tags: ['a'], none: null }) })
      .send();
    const text = world.stringifyVData(data.id);
    return [
      [data, data.id, text, `/a/${text}`, 7, 'a', {}, null].map(value => world.isVData(value)),
      [data, data.id, { id: data.id }, 3].map(value => world.dehydrateVData(value)),
      [typeof text, world.stringifyVData(3), world.stringifyVData(3, false)],
    ];
  });

  sameResult('have their values in vDataResponse', async world => {
    serveIds(world);
    const alova = await world.open();
    let values;
    world.onEnd(world.onSilentSubmitSuccess(({ vDataResponse }) => (values = vDataResponse)));
    const text = world.stringifyVData((await world.hook(() => alova.Post('/a'), withId).send()).id);
    await world.pass();
    return values[text];
  });

  for (const behavior of ['static', 'queue']) {
    sameResult(`let vDataCaptured answer a '${behavior}' request`, async world => {
      serveIds(world);
      const alova = await world.open();
      const { id } = await world.hook(() => alova.Post('/a'), withId).send();
      const { send } = world.hook(which => alova.Get(`/a/${which}`), { behavior, vDataCaptured: () => 'captured' });
      return [await world.outcome(send(world.stringifyVData(id))), await world.outcome(send(1)), world.requests];
    });
  }

  for (const name of ['useRequest', 'usePagination']) {
    sameResult(`are replaced in the data of ${name} after updateStateEffect`, async world => {
      serveIds(world);
      const alova = await world.open();
      const getRows = () => alova.Get('/rows', { transform: body => (name === 'useRequest' ? body.data : body) });
      const scope = effectScope();
      world.onEnd(() => scope.stop());
      const { data } = scope.run(() => world[name](getRows));
      await world.pass();
      const { send } = world
        .hook(() => alova.Post('/a'), withId)
        .onSuccess(({ data: { id } }) => world.updateStateEffect(getRows(), rows => [...rows, { id }]));
      await send();
      await world.pass(5);
      const meanwhile = data.value.map(({ id }) => world.isVData(id));
      await world.pass();
      return [meanwhile, data.value];
    });
  }

  sameResult('are replaced in the initialData of a hook whose request has failed', async world => {
    world.serve = ({ path }) => (path === '/rows' ? new TypeError('no network') : { id: 100 });
    const alova = await world.open();
    const scope = effectScope();
    world.onEnd(() => scope.stop());
    const { data } = scope.run(() => world.useRequest(alova.Get('/rows'), { initialData: [] }).onError(() => {}));
    await world.pass();
    const { send } = world
      .hook(() => alova.Post('/a'), withId)
      .onSuccess(({ data: { id } }) => world.updateStateEffect(alova.Get('/rows'), rows => [...rows, { id }]));
    await send();
    await world.pass();
    return data.value;
  });

  intended(
    'Placeholders',
    async world => {
      const alova = await world.open({ delay: 1000 });
      const { id } = await world.hook(() => alova.Post('/a'), withId).send();
      return [typeof id, `${id}` === '7'];
    },
    { alova: ['object', true], reqwell: ['string', false] },
  );
});

describe('what an app does around a queued request', () => {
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
    return world.happened().filter(name => !GLOBAL_EVENTS.includes(name));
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

  intended(
    "A second instance's write after a reload",
    async world => {
      const id = crypto.randomUUID();
      const second = ({ options: { statesHook, l2Cache } }) =>
        world.create({ id, baseURL: '/second', statesHook, l2Cache });
      const before = second(await world.open({ delay: 1000 }));
      await world.outcome(world.hook(() => before.Post('/a'), silent).send());
      second(await world.open());
      await world.pass();
      return world.requests;
    },
    { alova: ['POST /a'], reqwell: ['POST /second/a'] },
  );

  sameResult('sends what onBeforePushQueue makes of the method', async ({ open, hook, outcome, requests }) => {
    const alova = await open();
    await outcome(
      hook(() => alova.Post('/a', { step: 1 }), silent)
        .onBeforePushQueue(({ method }) => void (method.data.step = 2))
        .send(),
    );
    return requests;
  });

  sameResult('shows the answer over data that the app has set meanwhile', async world => {
    const alova = await world.open();
    const { send, data } = world.hook(() => alova.Post('/a'), { ...silent, silentDefaultResponse: () => ({ id: 0 }) });
    await world.outcome(send(), 5);
    data.value = 'mine';
    await world.pass();
    return [data.value];
  });
});
