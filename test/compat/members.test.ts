import { beforeEach, describe } from 'vitest';
import { muteConsole } from '../support/setup.ts';
import { differential, inTurn } from './support/differential.ts';

const { same, sameResult, intended } = differential();

describe('options', () => {
  beforeEach(() => void muteConsole('warn'));

  for (const timeout of [NaN, -1]) {
    same(`take the timeout ${timeout} for none`, world =>
      inTurn(world, world.create({ timeout }).Get('/a'), world.create({ timeout: 5 }).Get('/b', { timeout })),
    );
  }

  for (const empty of [null, undefined, 0, '', false]) {
    for (const mode of ['memory', 'restore']) {
      same(`caches no answer that is ${JSON.stringify(empty)}, in ${mode} mode`, world => {
        const transform = ({ count }) => (count > 1 ? count : empty);
        const method = world.create().Get('/a', { transform, cacheFor: { mode, expire: 60_000 } });
        return inTurn(world, method, method, method);
      });
    }
  }

  for (const options of [{ cacheFor: undefined }, { cacheFor: { get: 60_000 } }, { shareRequest: undefined }]) {
    const [[name, value]] = Object.entries(options);
    same(`takes ${name}: ${JSON.stringify(value)} to turn it off`, async world => {
      const method = world.create(options).Get('/a');
      await world.outcome(Promise.all([method.send(), method.send()]));
      return inTurn(world, method);
    });
  }

  same("takes a method's undefined to turn the client's setting off", world => {
    const method = world.create({ timeout: 5 }).Get('/a', { timeout: undefined, shareRequest: undefined });
    return world.outcome(Promise.all([method.send(), method.send()]));
  });

  same("passes over a method's baseURL option, but not its member", async world => {
    const alova = world.create({ baseURL: '/api' });
    const method = alova.Get('/a', { baseURL: '/other' });
    return [method.baseURL, await inTurn(world, method, Object.assign(alova.Get('/b'), { baseURL: '/set' }))];
  });

  intended(
    '`setCache` with a falsy value',
    async ({ create, setCache, queryCache }) => {
      const method = create().Get('/a');
      await setCache(method, 1);
      await setCache(method, 0);
      return queryCache(method);
    },
    { alova: 1, reqwell: 0 },
  );
});

describe('a method', () => {
  same('has the promise of its latest send', async ({ create, outcome }) => {
    const alova = create();
    const [method, failing] = [alova.Get('/a'), alova.Get('/down')];
    const before = method.promise;
    void method.send();
    failing.send().catch(() => {});
    return [before, await outcome(method.promise), await outcome(method.promise), await outcome(failing.promise)];
  });

  sameResult('has the promise of the send in beforeRequest', async ({ create, outcome }) => {
    const settled = [];
    const note = value => settled.push(value);
    const alova = create({ beforeRequest: method => void method.promise.then(note, note) });
    for (const url of ['/a', '/a', '/down']) await outcome(alova.Get(url));
    return settled;
  });

  sameResult('resolves abort() after the send has rejected', async ({ create, pass, outcome }) => {
    const method = create().Get('/a');
    const order = [];
    void (async () => await method)().catch(() => order.push('rejected'));
    await pass(5);
    await outcome(method.abort().then(() => order.push('aborted')));
    await outcome(method.abort().then(() => order.push('idle')));
    return order;
  });

  sameResult('is the same when it is made by hand', async ({ create, Method, pass, outcome, requests }) => {
    const method = new Method('GET', create({ baseURL: '/api' }), '/a', { baseURL: '/other' });
    const order = [];
    method.send().catch(() => order.push('rejected'));
    await pass(5);
    const { abort } = method;
    await outcome(abort().then(() => order.push('aborted')));
    return [order, requests];
  });

  same('starts its path at the root if there is no base URL', world => {
    const alova = world.create();
    return inTurn(world, ...['api/a', './b', '/c', '//localhost/d', 'http://localhost/e'].map(url => alova.Get(url)));
  });

  same('takes a verb in small letters when it is made by hand', world => {
    const alova = world.create();
    const [read, write] = ['get', 'patch'].map(verb => new world.Method(verb, alova, '/a'));
    return inTurn(world, read, read, write, write);
  });

  same('passes over a missing item of its hitSource', world => {
    const alova = world.create();
    const read = alova.Get('/a', { hitSource: [undefined, 'write'] });
    return inTurn(world, read, read, alova.Post('/b', {}, { name: 'write' }), read);
  });

  same('is a hitSource by a name that is a number', world => {
    const alova = world.create();
    const read = alova.Get('/a', { hitSource: /^7$/ });
    return inTurn(world, read, alova.Post('/b', {}, { name: 7 }), read);
  });

  same('lists its hitSource, and takes another', async world => {
    const alova = world.create();
    const write = alova.Post('/b', {}, { name: 'write' });
    const { hitSource } = alova.Get('/a', { hitSource: ['a', /b/, write] });
    const method = Object.assign(alova.Get('/a'), { hitSource: ['write'] });
    return [hitSource.slice(0, 2).map(String), hitSource[2] === write.key, await inTurn(world, method, write, method)];
  });
});
