import { vi } from 'vitest';

const PARTS = { fields: ['data', 'readyState'], events: [], hasFrames: false };

/**
 * Mounts `useSSE` against a global `fetch` on the fake clock. `answer` gives a status, an error, or the chunks of a
 * body, which come 10 ms apart. The body stays open unless its last chunk is `null`, or an error.
 */
const listenTo = (world, answer, { method = alova => alova.Get('/s'), client, config, names = [] } = {}) => {
  const sent = [];
  vi.stubGlobal('fetch', async (url, { method: verb, headers, body, credentials, signal }) => {
    sent.push({ verb, url, body, credentials, headers: Object.fromEntries(new Headers(headers)), signal });
    const chunks = answer(sent.length);
    await new Promise(resolve => setTimeout(resolve, 10));
    if (signal.aborted) throw signal.reason;
    if (chunks instanceof Error) throw chunks;
    if (typeof chunks === 'number') return new Response(null, { status: chunks });
    const start = stream => {
      const write = chunk => {
        if (chunk === null) stream.close();
        else if (chunk instanceof Error) stream.error(chunk);
        else stream.enqueue(new TextEncoder().encode(chunk));
      };
      for (const [index, chunk] of chunks.entries()) setTimeout(() => signal.aborted || write(chunk), 10 * (index + 1));
    };
    const response = new Response(new ReadableStream({ start }), { headers: { 'content-type': 'text/event-stream' } });
    return Object.defineProperty(response, 'url', { value: url });
  });
  world.onEnd(() => vi.unstubAllGlobals());

  const alova = world.create({ baseURL: 'http://localhost', responded: undefined, ...client });
  const heard = [];
  const note =
    name =>
    ({ data, args }) =>
      void heard.push([name, data, ...args].filter(part => part !== undefined));
  const use = () => {
    const hook = world.useSSE((...args) => method(alova, ...args), config);
    void hook.eventSource;
    for (const name of names) hook.on(name, note(name));
    return hook.onOpen(note('open')).onMessage(note('message')).onError(note('error'));
  };
  const view = world.mount(use, PARTS);
  const requests = () => sent.map(({ signal: _signal, ...request }) => request);
  return { alova, view, heard, sent, requests, send: (...args) => world.outcome(view.hook.send(...args)) };
};

const ONCE = { reconnectionTime: 0 };

export const sse = ({ same, intended }, framework) => {
  same('connects when asked, and shows the latest message', async world => {
    const { view, heard, requests } = listenTo(world, () => ['data: a\n\n', 'data:\n\n', 'data: b\ndata: c\n\n'], {
      method: (alova, room) => alova.Get('/s', { params: { room, tags: [1, 2] }, headers: { own: '1' } }),
      config: { initialData: 'none' },
    });
    await world.pass(20);
    const screens = [view.shown()];
    const opened = view.hook.send(7);
    for (const time of [5, 5, 10, 50]) screens.push([await world.outcome(opened, time), view.shown()]);
    return [screens, heard, requests()];
  });

  for (const end of ['close', 'unmount', 'eventSource']) {
    same(`connects on mount, and hangs up by ${end}`, async world => {
      const { view, heard, sent } = listenTo(world, () => ['data: a\n\n', '', '', 'data: b\n\n'], {
        config: { immediate: true },
      });
      await world.pass(30);
      if (end === 'close') view.hook.close();
      else if (end === 'unmount') view.unmount();
      else world.read(view.hook.eventSource).close();
      await world.pass(1100);
      return [heard, sent.map(({ signal }) => signal.aborted), end === 'close' && view.shown()];
    });
  }

  same('resolves a send that is closed before it opens', async world => {
    const { view, heard } = listenTo(world, () => []);
    const opened = view.hook.send();
    await world.pass(5);
    view.hook.close();
    return [await world.outcome(opened), heard, view.shown()];
  });

  same('keeps its data until the next stream has any', async world => {
    const { view, heard, sent, send } = listenTo(world, count => (count === 1 ? ['data: a\n\n'] : []));
    await send(1);
    await send(2);
    return [view.shown(), heard, sent.map(({ signal }) => signal.aborted)];
  });

  const hearNamed = async world => {
    const chunks = ['data: a\n\n', 'event: price\ndata: 1\n\n', 'event: unheard\ndata: 2\n\n'];
    const { view, heard, send } = listenTo(world, () => chunks, { names: ['price'] });
    await send();
    return [heard, view.shown()];
  };

  if (framework !== 'React') same('hands named events to their own handlers', hearNamed);
  else {
    const heardAs = count => [
      [['open'], ['message', 'a'], ...Array(count).fill(['price', '1'])],
      { data: '1', readyState: 1 },
    ];
    intended('`on` in React', hearNamed, { alova: heardAs(4), reqwell: heardAs(1) });
  }

  same('has an eventSource', async world => {
    const { view } = listenTo(world, () => ['data: a\nid: 4\n\n', 'event: x\ndata: b\n\n', 'event: x\ndata: c\n\n']);
    await world.outcome(view.hook.send(), 15);
    const source = world.read(view.hook.eventSource);
    const once = ({ type, data }) => (world.log(type, data), source.removeEventListener('x', once));
    source.addEventListener('x', once);
    // oxlint-disable-next-line unicorn/prefer-add-event-listener
    source.onmessage = ({ type, data, lastEventId }) => world.log(type, data, lastEventId);
    await world.pass();
    return [source.url, source.readyState];
  });

  for (const interceptByGlobalResponded of [true, false]) {
    same(`takes each message the way of an answer, with responded: ${interceptByGlobalResponded}`, async world => {
      const { log } = world;
      // Each render in React makes alova forget the method that it has sent.
      const tokenIn = headers => framework !== 'React' && headers.token;
      const onSuccess = async (payload, method) => {
        log('responded', payload, method, tokenIn(method.config.headers));
        if (payload.n === 2) throw new Error('refused');
        return { ...payload, isSeen: true };
      };
      const { view, heard, send } = listenTo(world, () => [1, 2, 3].map(n => `data: {"n":${n}}\n\n`), {
        client: {
          beforeRequest: ({ config }) => void (config.headers.token = 'sample'),
          responded: { onSuccess, onComplete: method => log('complete', method) },
        },
        method: alova => alova.Get('/s', { transform: (body, headers) => ({ ...body, token: tokenIn(headers) }) }),
        config: { responseType: 'json', interceptByGlobalResponded },
      });
      await send();
      return [heard, view.shown()];
    });
  }

  same('invalidates what has it as a hitSource at each message', async world => {
    const { alova, view } = listenTo(world, () => ['', '', '', '', '', 'data: a\n\n'], {
      method: client => client.Get('/s', { name: 'news' }),
      client: { responded: () => 'answer' },
    });
    const read = alova.Get('/a', { hitSource: 'news' });
    await world.outcome(view.hook.send(), 15);
    await world.outcome(read, 30);
    const before = await world.queryCache(read);
    await world.pass();
    return [before, await world.queryCache(read), alova.snapshots.match('news')];
  });

  for (const config of [{ withCredentials: true }, { credentials: 'omit', headers: { other: '2' } }]) {
    same(`gives fetch ${Object.keys(config)}, and heeds no timeout`, async world => {
      const method = alova => alova.Get('/s', { headers: { own: '1' }, timeout: 5 });
      const { heard, requests, send } = listenTo(world, () => ['data: a\n\n'], { method, config });
      await send();
      return [heard, requests()];
    });
  }

  for (const [name, failure] of Object.entries({ 'a 500': 500, 'no network': new TypeError('no network') })) {
    same(`reports ${name}, and connects again each second`, async world => {
      const { view, heard, sent, send } = listenTo(world, count => (count < 3 ? failure : ['data: a\n\n']));
      const steps = [await send()];
      for (const time of [850, 100, 900, 200]) steps.push((await world.pass(time), [sent.length, view.shown()]));
      return [steps, heard];
    });
  }

  same('makes a message of what responded.onError gives', async world => {
    const client = { responded: { onError: error => `instead of ${error.message}` } };
    const { view, heard, send } = listenTo(world, () => new TypeError('no network'), { client, config: ONCE });
    await send();
    return [heard, view.shown()];
  });

  same('rejects a send whose beforeRequest throws', async world => {
    const client = { beforeRequest: () => Promise.reject(new Error('signed out')) };
    const { heard, sent, send } = listenTo(world, () => [], { client });
    return [await send(), heard, sent];
  });

  for (const reconnectionTime of [undefined, 200, 0]) {
    for (const [how, last] of Object.entries({ ends: null, breaks: new TypeError('cut off') })) {
      same(`resumes a stream that ${how}, with reconnectionTime ${reconnectionTime}`, async world => {
        const answer = count => (count === 1 ? ['retry: 400\nid: 4\ndata: a\n\n', last] : []);
        const { heard, sent, requests, send } = listenTo(world, answer, { config: { reconnectionTime } });
        await send();
        const counts = [];
        for (const time of [100, 200, 200]) counts.push((await world.pass(time), sent.length));
        return [counts, heard, requests()];
      });
    }
  }

  intended(
    'An event that comes in two parts',
    async world => {
      const { heard, send } = listenTo(world, () => ['event: price\n', 'data: 1\n\n'], { names: ['price'] });
      await send();
      return heard.at(-1);
    },
    { alova: ['message', '1'], reqwell: ['price', '1'] },
  );

  intended(
    'A stream that is refused, or is no GET',
    async world => {
      const counts = [];
      for (const [answer, options] of [
        [401, {}],
        [['data: a\n\n', null], { method: alova => alova.Post('/s') }],
        [500, { method: alova => alova.Post('/s') }],
        [500, { method: alova => alova.Post('/s'), config: { reconnectionTime: 1000 } }],
      ]) {
        const { view, sent, send } = listenTo(world, () => answer, options);
        await send();
        await world.pass(1000);
        view.unmount();
        counts.push(sent.length);
      }
      return counts;
    },
    { alova: [2, 2, 2, 2], reqwell: [1, 1, 1, 2] },
  );

  intended(
    'A stream that is refused, or is no GET',
    async world => {
      const { heard, sent, send } = listenTo(world, () => 204);
      await send();
      await world.pass(1000);
      return [sent.length, heard];
    },
    { alova: [2, [['error'], ['error']]], reqwell: [1, []] },
  );

  intended(
    'Connecting again',
    async world => {
      let token = 0;
      const client = { beforeRequest: ({ config }) => void (config.headers.token = ++token) };
      const { view, sent, send } = listenTo(world, () => [null], { client });
      await send();
      const { readyState } = view.shown();
      await world.pass(1000);
      return [readyState, sent.map(({ headers }) => headers.token)];
    },
    { alova: [1, ['1', '1']], reqwell: [0, ['1', '2']] },
  );

  intended(
    'A JSON body',
    async world => {
      const { sent, send } = listenTo(world, () => [], { method: alova => alova.Post('/s', { id: 1 }) });
      await send();
      return [sent[0].body, sent[0].headers['content-type']];
    },
    { alova: ['{"id":1}', null], reqwell: ['{"id":1}', 'application/json; charset=UTF-8'] },
  );

  intended(
    '`retry:` alone, and unknown fields',
    async world => {
      const { heard, sent, send } = listenTo(world, () => ['retry: 0\n\n', 'odd: 1\ndata: a\n\n', null]);
      await send();
      const names = heard.map(([name]) => name);
      await world.pass(1000);
      return [names, sent.length];
    },
    { alova: [['open', 'error'], 2], reqwell: [['open', 'message'], 1] },
  );

  intended(
    'A message that is not JSON',
    async world => {
      const { heard, send } = listenTo(world, () => ['data: [DONE]\n\n', 'data: 1\n\n'], {
        config: { responseType: 'json' },
      });
      await send();
      return heard.map(([name]) => name);
    },
    { alova: ['open', 'message'], reqwell: ['open', 'error', 'message'] },
  );

  intended(
    'A second `send()`',
    async world => {
      const { view, send } = listenTo(world, () => []);
      await send();
      return world.outcome(view.hook.send(), 5);
    },
    { alova: null, reqwell: 'pending' },
  );

  intended(
    'An event named `error`',
    async world => {
      const { view, heard, send } = listenTo(world, () => ['event: error\ndata: no quota\n\n', 'data: a\n\n']);
      await send();
      return [heard, view.shown().readyState];
    },
    {
      alova: [[['open'], ['error'], ['message', 'a']], 2],
      reqwell: [[['open'], ['error'], ['message', 'a']], 1],
    },
  );

  intended(
    'The handler',
    world => {
      let isCalled = false;
      listenTo(world, () => [], { method: alova => ((isCalled = true), alova.Get('/s')) });
      return isCalled;
    },
    { alova: true, reqwell: false },
  );

  intended(
    'A bad status',
    async world => {
      let failure;
      const client = { responded: { onError: error => void (failure = error) } };
      await listenTo(world, () => 503, { client, config: ONCE }).send();
      return [failure.message.includes('503'), failure.status];
    },
    { alova: [true, null], reqwell: [true, 503] },
  );

  intended(
    'A 401 under token authentication',
    async world => {
      const [handler, statuses] = [vi.fn(), []];
      const token = world.createServerTokenAuthentication({ refreshTokenOnError: { isExpired: () => true, handler } });
      const responded = token.onResponseRefreshToken({ onError: error => void statuses.push(error.status) });
      const { send } = listenTo(world, () => 401, {
        client: { beforeRequest: token.onAuthRequired(), responded },
        config: ONCE,
      });
      await send();
      return { refreshes: handler.mock.calls.length, statuses, plainRequests: world.requests };
    },
    {
      alova: { refreshes: 1, statuses: [], plainRequests: ['GET http://localhost/s'] },
      reqwell: { refreshes: 1, statuses: [401], plainRequests: [] },
    },
  );
};
