import * as alovaServer from 'alova/server';
import * as reqwellServer from 'reqwell/server';
import { describe, vi } from 'vitest';
import { differential } from './support/differential.ts';

const createStore = (values = new Map()) => ({
  get: async key => values.get(key),
  set: async (key, value) => void values.set(key, value),
  remove: async key => void values.delete(key),
  clear: () => values.clear(),
});

/** A store with a lock as alova's have one. Like that of its file store, it takes a list for one name. */
const createLockingStore = (log, held = new Set()) => ({
  ...createStore(),
  locker: {
    async lock(channel) {
      if (held.has(`${channel}`)) throw new Error('taken');
      held.add(`${channel}`);
      log('lock', channel);
    },
    async unlock(channel) {
      held.delete(`${channel}`);
      log('unlock', channel);
    },
  },
});

const passes = sendable => sendable.then(Boolean, () => false);

const throws = work => {
  try {
    work();
    return false;
  } catch {
    return true;
  }
};

const countIn = ({ consumedPoints, remainingPoints, msBeforeNext, isFirstInDuration }) => ({
  consumedPoints,
  remainingPoints,
  msBeforeNext,
  isFirstInDuration,
});

const { same, sameResult, intended } = differential({
  extend: (world, name) => {
    const server = name === 'alova' ? alovaServer : reqwellServer;
    const setupCodes = options => {
      const alova = world.create();
      const { sendCaptcha, verifyCaptcha } = server.createCaptchaProvider({ store: createStore(), ...options });
      const codes = [];
      const methodFor = url => (code, key) => {
        codes.push(code);
        return alova.Post(url, { key });
      };
      const send = (url = '/sms') => world.outcome(passes(sendCaptcha(methodFor(url), { key: 'ann' })), 30);
      return { codes, send, verify: code => verifyCaptcha(code, 'ann') };
    };
    const setupLimit = (options, keyed = { key: 'ann' }) => {
      const [alova, limit] = [world.create(), server.createRateLimiter({ storage: createStore(), ...options })];
      const limited = () => limit(alova.Post('/a', {}, { shareRequest: false }), keyed);
      return { limited, send: () => world.outcome(passes(limited()), 30) };
    };
    return { ...server, setupCodes, setupLimit };
  },
});

describe('HookedMethod', () => {
  same('is a method whose send is the handler', async ({ HookedMethod, Method, create, log, outcome }) => {
    const method = create().Get('/a', { name: 'a', meta: { page: 1 }, params: { id: 1 } });
    const hooked = new HookedMethod(method, force => (log('handler', force), method.send(force)));
    const { type, url, baseURL, meta, config } = hooked;
    log(type, url, baseURL, meta, config.name, config.params);
    log(hooked instanceof Method, hooked.key === method.key, hooked.context === method.context);
    return [await outcome(hooked), await outcome(hooked.send()), await outcome(hooked.send(true))];
  });

  intended(
    "A wrapper's `promise`",
    async ({ retry, create, outcome }) => {
      const retried = retry(create().Get('/a?failures=1'), { backoff: { delay: 10 } });
      const before = retried.promise;
      void retried.send();
      return [before, (await outcome(retried.promise))?.count];
    },
    { alova: [null, null], reqwell: [null, 2] },
  );

  same('is what each wrapper gives, and takes', async world => {
    const { HookedMethod, retry, atomize, createRateLimiter, create, log, outcome, queryCache } = world;
    const method = create({ l2Cache: createLockingStore(log) }).Get('/a?failures=1');
    const hooked = new HookedMethod(method, force => (log('handler', force), method.send(force)));
    const retried = retry(hooked, { backoff: { delay: 10 } });
    const limited = createRateLimiter({ storage: createStore() })(retried, { key: 'ann' });
    const locked = atomize(limited);
    log([retried, limited, locked].map(each => each instanceof HookedMethod));
    return [await outcome(locked.send(true)), await queryCache(locked)];
  });
});

describe('retry', () => {
  same('tries three more times, a second apart', ({ retry, create, outcome }) =>
    outcome(retry(create().Get('/a?failures=9')), 3200),
  );

  same('asks a function', ({ retry, create, outcome, log }) => {
    let asked = 0;
    const options = { retry: error => (log(error), ++asked < 3), backoff: { delay: 10, multiplier: 2 } };
    return outcome(retry(create().Get('/a?failures=9'), options));
  });
});

describe('atomize', () => {
  same('sends under the locker, and unlocks after a failure', async ({ atomize, create, log, outcome }) => {
    const alova = create({ l2Cache: createLockingStore(log) });
    return [await outcome(atomize(alova.Post('/a'))), await outcome(atomize(alova.Get('/down'), { channel: 'b' }))];
  });

  same("gives a waiter the first one's answer", ({ atomize, create, log, outcome }) => {
    const alova = create({ l2Cache: createLockingStore(log), shareRequest: false });
    return outcome(Promise.all([atomize(alova.Get('/a')), atomize(alova.Get('/a'))]), 200);
  });

  sameResult('throws at once with no locker', ({ atomize, create }) =>
    throws(() => atomize(create({ l2Cache: createStore() }).Get('/a'))),
  );
});

describe('createRateLimiter', () => {
  same('lets 4 through in 4 seconds, and refuses with the count', async ({ setupLimit, pass, log }) => {
    const { limited, send } = setupLimit();
    for (let sent = 0; sent < 4; sent++) log(await send());
    log(await limited().catch(countIn));
    await pass(4000);
    return send();
  });

  same("works on a key's count", async ({ setupLimit, log, pass }) => {
    const limited = setupLimit({ points: 3, duration: 5000 }).limited();
    const steps = [
      ['consume'],
      ['consume', 2],
      ['consume'],
      ['reward', 9],
      ['penalty', 20],
      ['set', 3, 2000],
      ['block', 7000],
      ['block', 0],
      ['set', 3, 0],
    ];
    log(await limited.get());
    for (const [name, ...args] of steps) {
      log(name, await limited[name](...args).then(countIn, refusal => ['refused', countIn(refusal)]));
      await pass(10);
      log(countIn(await limited.get()));
    }
    return [await limited.delete(), await limited.get()];
  });

  same('blocks a key that goes over', async ({ setupLimit, log, pass }) => {
    const { limited, send } = setupLimit({ points: 1, duration: 1000, blockDuration: 2000 });
    log(await send(), await limited().catch(countIn));
    await pass(1500);
    log(await limited().catch(countIn));
    await pass(600);
    return send();
  });

  same('asks a function for the key at each use', async ({ createRateLimiter, create, log, outcome }) => {
    const [alova, limit] = [create(), createRateLimiter({ points: 1, storage: createStore() })];
    const limited = user => limit(alova.Post('/a', { user }), { key: ({ data }) => (log('key', data), data.user) });
    for (const user of ['ann', 'bob', 'ann']) log(await outcome(passes(limited(user)), 30));
    return (await limited('ann').get()).consumedPoints;
  });

  same("counts in the client's l2Cache, by keyPrefix", async ({ createRateLimiter, create, log, outcome }) => {
    const l2Cache = createStore();
    for (const keyPrefix of ['a', 'a', 'b']) {
      const limited = createRateLimiter({ points: 1, keyPrefix })(create({ l2Cache }).Post('/a'), { key: 'ann' });
      log(await outcome(passes(limited), 30));
    }
  });
});

describe('createCaptchaProvider', () => {
  same('sends four digits that work once', async ({ setupCodes }) => {
    const { codes, send, verify } = setupCodes();
    const sent = [await send(), await send(), /^\d{4}$/.test(codes[0])];
    return [sent, await verify('wrong'), await verify(codes[0]), await verify(codes[0])];
  });

  for (const resendFormStore of [false, true]) {
    same(`sends again after resetTime, with resendFormStore ${resendFormStore}`, async ({ setupCodes, pass }) => {
      let made = 0;
      const { codes, send, verify } = setupCodes({ resetTime: 100, resendFormStore, codeSet: () => `c${++made}` });
      await send();
      await pass(100);
      return [await send(), codes, await verify('c1'), await verify('c2')];
    });
  }

  sameResult('takes a code that is a number', async ({ setupCodes }) => {
    const { codes, send, verify } = setupCodes({ codeSet: () => 1234 });
    await send();
    return [codes.map(String), await verify(4321), await verify(codes[0])];
  });

  intended(
    'A code, after `invalidateCache()`',
    async ({ create, createCaptchaProvider, invalidateCache, outcome }) => {
      const store = createStore();
      const alova = create({ l2Cache: store });
      const { sendCaptcha, verifyCaptcha } = createCaptchaProvider({ store, codeSet: () => 'code' });
      await outcome(sendCaptcha(() => alova.Post('/sms'), { key: 'ann' }));
      await invalidateCache();
      return verifyCaptcha('code', 'ann');
    },
    { alova: false, reqwell: true },
  );

  same('lets a code expire, and starts no countdown for a failure', async ({ setupCodes, pass }) => {
    const { codes, send, verify } = setupCodes({ resetTime: 100, expireTime: 200 });
    const sent = [await send('/down'), await send()];
    await pass(250);
    return [sent, await verify(codes[1])];
  });

  same('makes codes from each kind of codeSet', async ({ setupCodes, log }) => {
    for (const codeSet of [['a', 'b'], [1, 2], { length: 7 }, { chars: ['a', 'b'] }, { chars: [1, 2], length: 2 }]) {
      const { codes, send } = setupCodes({ codeSet });
      await send();
      log(codes[0].replace(/[ab]/g, 'letter ').replace(/\d/g, 'digit '));
    }
  });
});

describe('the server', () => {
  intended(
    'Overlapping `channel` lists',
    async ({ atomize, create, pass, requests }) => {
      const alova = create({ l2Cache: createLockingStore(() => {}) });
      for (const channel of [
        ['a', 'b'],
        ['b', 'c'],
      ])
        void atomize(alova.Post(`/${channel[0]}`), { channel }).send();
      await pass(10);
      const atOnce = requests.length;
      await pass(200);
      return [atOnce, requests.length];
    },
    { alova: [2, 2], reqwell: [1, 2] },
  );

  intended(
    '`atomize` with `timeout: 0`',
    ({ atomize, create, outcome }) =>
      outcome(passes(atomize(create({ l2Cache: createLockingStore(() => {}) }).Post('/a'), { timeout: 0 }))),
    { alova: false, reqwell: true },
  );

  intended(
    'An unlock that fails',
    ({ atomize, create, outcome }) => {
      const locker = { lock: async () => {}, unlock: () => Promise.reject(new Error('down')) };
      return outcome(passes(atomize(create({ l2Cache: { ...createStore(), locker } }).Post('/a'))));
    },
    { alova: false, reqwell: true },
  );

  intended(
    '`backoff` with no `delay`',
    async ({ retry, create, outcome }) => {
      const sent = passes(retry(create().Get('/a?failures=1'), { backoff: { multiplier: 2 } }));
      return [await outcome(sent), await outcome(sent, 1000)];
    },
    { alova: [true, true], reqwell: ['pending', true] },
  );

  intended(
    'Sends or codes at the same moment',
    async ({ setupLimit, setupCodes, outcome }) => {
      const [{ limited }, { codes, send, verify }] = [setupLimit({ points: 1 }), setupCodes()];
      await send();
      const passed = await outcome(Promise.all([passes(limited()), passes(limited())]));
      return [...passed, ...(await Promise.all([verify(codes[0]), verify(codes[0])]))];
    },
    { alova: [true, true, true, true], reqwell: [true, false, true, false] },
  );

  intended(
    'A limit with no `key`',
    async ({ setupLimit }) => {
      const { send } = setupLimit({ points: 1 }, {});
      return [await send(), await send()];
    },
    { alova: [true, true], reqwell: [true, false] },
  );

  intended(
    'A `duration` under a second',
    async ({ setupLimit, pass }) => {
      const { send } = setupLimit({ points: 1, duration: 200 });
      await send();
      await pass(1100);
      return send();
    },
    { alova: false, reqwell: true },
  );

  intended(
    'A `blockDuration` shorter than the window',
    ({ setupLimit }) =>
      setupLimit({ points: 0, duration: 9000, blockDuration: 1000 })
        .limited()
        .catch(refusal => refusal.msBeforeNext),
    { alova: 1000, reqwell: 9000 },
  );

  intended(
    '`execEvenly`',
    async ({ setupLimit, pass }) => {
      const limited = setupLimit({ points: 4, duration: 1000, execEvenly: true }).limited();
      const [start, times] = [Date.now(), []];
      for (let sent = 0; sent < 4; sent++) {
        void limited.consume().then(() => times.push(Date.now() - start));
        await pass(0);
      }
      await pass(1100);
      return times;
    },
    { alova: [0, 250, 335, 500], reqwell: [0, 250, 500, 750] },
  );

  same('gives what alova does from `set` and `delete`', async ({ setupLimit }) => {
    const limited = setupLimit().limited();
    return [await limited.delete(), (await limited.set(1, 1000)).remainingPoints];
  });

  intended(
    'A refusal',
    ({ setupLimit }) =>
      setupLimit({ points: 0 })
        .limited()
        .catch(refusal => refusal instanceof Error),
    { alova: false, reqwell: true },
  );

  intended(
    'Guessing a code',
    async ({ setupCodes }) => {
      const { codes, send, verify } = setupCodes();
      await send();
      for (let tries = 0; tries < 5; tries++) await verify('wrong');
      return [await verify(codes[0]), !throws(() => setupCodes({ codeSet: ['a'] }))];
    },
    { alova: [true, true], reqwell: [false, false] },
  );

  sameResult('accepts no code for a missing key', ({ create, createCaptchaProvider }) => {
    create();
    const { verifyCaptcha } = createCaptchaProvider({ store: createStore() });
    return Promise.all(['', undefined, null].map(key => verifyCaptcha('1234', key)));
  });

  same('ends the wait for the next code with one that is accepted', async ({ setupCodes }) => {
    const { codes, send, verify } = setupCodes();
    await send();
    await verify(codes[0]);
    return send();
  });
});

for (const [name, [options, keyed]] of Object.entries({
  'a duration of 0': [{ duration: 0 }, { key: 'ann' }],
  'a key that is empty': [{}, { key: '' }],
  'a key function that gives nothing': [{}, { key: () => undefined }],
  'no storage, and a duration of 0': [{ storage: undefined, duration: 0 }, { key: 'ann' }],
  'no storage, and a month for a duration': [{ storage: undefined, duration: 30 * 864e5 }, { key: 'ann' }],
  'a key that is undefined': [{}, { key: undefined }],
})) {
  sameResult(`sends under a limit with ${name}`, ({ create, createRateLimiter, outcome }) => {
    const method = create({ l2Cache: createStore() }).Post('/a');
    return outcome(createRateLimiter({ storage: createStore(), ...options })(method, keyed));
  });
}

intended(
  '`retry` of a send over a limit',
  async ({ create, createRateLimiter, retry, outcome }) => {
    const limit = createRateLimiter({ storage: createStore(), points: 1, duration: 60_000 });
    const limited = limit(create().Post('/a'), { key: 'ann' });
    await limited.consume();
    return outcome(retry(limited, { retry: 1, backoff: { delay: 10 } }).catch(() => 'refused'));
  },
  { alova: 'refused', reqwell: 'pending' },
);

intended(
  '`retry` after an abort, or a `Retry-After`',
  async ({ create, retry, outcome, requests, ...world }) => {
    const options = { retry: 1, backoff: { delay: 10 } };
    const aborted = create().Get('/aborted');
    await outcome(retry(aborted, options), 5);
    await outcome(aborted.abort());
    const busy = () => Promise.reject(new Response('', { status: 503, headers: { 'retry-after': '1' } }));
    await outcome(retry(create({ responded: busy }).Get('/busy'), options));
    const sent = [...requests];
    await world.pass(1100);
    return sent;
  },
  { alova: ['GET /aborted', 'GET /aborted', 'GET /busy', 'GET /busy'], reqwell: ['GET /aborted', 'GET /busy'] },
);

intended(
  'A `locker` that does not answer',
  async ({ create, atomize, outcome }) => {
    const l2Cache = { ...createStore(), locker: { lock: () => new Promise(() => {}), unlock() {} } };
    return outcome(passes(atomize(create({ l2Cache }).Get('/a'), { timeout: 100 })), 1500);
  },
  { alova: 'pending', reqwell: false },
);

intended(
  '`startQuiver: 0` alone',
  async ({ create, retry, outcome, requests }) => {
    const random = vi.spyOn(Math, 'random').mockReturnValue(0.9);
    await outcome(retry(create().Get('/down'), { retry: 1, backoff: { delay: 100, startQuiver: 0 } }), 150);
    random.mockRestore();
    const count = requests.length;
    await outcome(null);
    return count;
  },
  { alova: 2, reqwell: 1 },
);
