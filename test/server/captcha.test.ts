import { createCaptchaProvider, RateLimitError } from 'reqwell/server';
import { describe, expect, it } from 'vitest';
import { eventually } from '../support/processes.ts';
import { keysIn } from '../support/raw-stores.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';
import { Reply } from '../support/server.ts';
import { failureOf, fakeClock, muteConsole, setup } from '../support/setup.ts';
import { describeInEachPlace, describeOnSharedStores, slowStore } from '../support/shared-stores.ts';

/** The server answers with what it was sent, so `send` gives the code. */
const setupCodes = async options => {
  const { server, client } = await setup({}, request => JSON.parse(request.body));
  const { sendCaptcha, verifyCaptcha } = createCaptchaProvider(options);
  const send = async (key = 'ann') =>
    (await sendCaptcha((code, to) => client.Post('/sms', { code, to }), { key })).code;
  return { server, send, verify: (code, key = 'ann') => verifyCaptcha(code, key) };
};

const atOnce = (times, work) => Promise.all(Array.from({ length: times }, (_, index) => work(index)));

describeInEachPlace('createCaptchaProvider', 'store', place => {
  const setupHere = async options => setupCodes({ ...options, ...(await place()) });

  it('sends a code that works once, for its own key, however many try at once', async () => {
    const { server, send, verify } = await setupHere();
    const code = await send();
    expect(JSON.parse(server.requests[0].body)).toEqual({ code: expect.stringMatching(/^\d{6}$/), to: 'ann' });
    expect([await verify(code, 'bob'), await verify([code]), await verify(undefined)]).toEqual([false, false, false]);
    expect((await atOnce(20, () => verify(code))).filter(Boolean)).toEqual([true]);
  });

  it.each([
    [2, true],
    [3, false],
    [30, false],
  ])('with 3 attempts, after %i wrong tries at once the right code gives %s', async (wrong, expected) => {
    const { send, verify } = await setupHere({ maxAttempts: 3 });
    const code = await send();
    expect(await atOnce(wrong, index => verify(`wrong${index}`))).not.toContain(true);
    expect(await verify(code)).toBe(expected);
  });

  it('refuses a second send within resetTime, also at the same moment', async () => {
    const { server, send } = await setupHere();
    const refusals = (await atOnce(5, () => send().catch(error => error))).filter(
      each => each instanceof RateLimitError,
    );
    expect([refusals.length, server.requests.length]).toEqual([4, 1]);
    expect(refusals[0].retryAfter).toSatisfy(time => time > 30_000 && time <= 60_000);
    await send('bob');
  });

  it('replaces the code after resetTime', async () => {
    let sent = 0;
    const { send, verify } = await setupHere({ resetTime: 50, codeSet: () => `code${++sent}` });
    const first = await send();
    const second = await eventually(() => send().catch(() => false));
    expect([await verify(first), await verify(second)]).toEqual([false, true]);
  });

  it('lets a code expire', async () => {
    const { send, verify } = await setupHere({ expireTime: 30, resetTime: 0 });
    const code = await send();
    const expiresAt = Date.now() + 31;
    await eventually(() => Date.now() > expiresAt);
    expect(await verify(code)).toBe(false);
  });

  it('sends the same code again if asked to, with no more attempts for it', async () => {
    let made = 0;
    const codeSet = () => `code${++made}`;
    const { send, verify } = await setupHere({ resendFormStore: true, resetTime: 0, maxAttempts: 2, codeSet });
    const outcomes = [await send(), await verify('wrong'), await send(), await verify('wrong'), await verify('code1')];
    expect(outcomes).toEqual(['code1', false, 'code1', false, false]);
    expect([await send(), await send(), await verify('code2')]).toEqual(['code2', 'code2', true]);
  });

  it('does not bring back a code that is used while it is sent again', async () => {
    const { server, send, verify } = await setupHere({ resendFormStore: true, resetTime: 0 });
    const code = await send();
    server.hold();
    const resent = send();
    await server.request(2);
    expect(await verify(code)).toBe(true);
    server.resume();
    expect([await resent, await verify(code)]).toEqual([code, false]);
  });

  it('starts no countdown and keeps no code for a send that failed', async () => {
    const { server, send, verify } = await setupHere();
    const { handler } = server;
    server.handler = () => new Reply(500);
    expect((await failureOf(send())).status).toBe(500);
    expect(await verify(JSON.parse(server.requests[0].body).code)).toBe(false);
    server.handler = handler;
    expect(await verify(await send())).toBe(true);
  });
});

describeWithRedis('providers on one Redis', () => {
  it('share codes by name, and keep codes and keys out of Redis', async () => {
    const redis = await startRedis();
    const start = async (library, name) =>
      setupCodes({ name, codeSet: () => 'secret', redis: await redis.connect(library) });
    const [one, other, apart] = [await start('ioredis'), await start('redis'), await start('redis', 'apart')];
    await one.send();
    expect(JSON.stringify(await keysIn(redis.admin))).not.toMatch(/secret|ann/);
    expect(await failureOf(other.send())).toBeInstanceOf(RateLimitError);
    expect([await apart.verify('secret'), await other.verify('secret')]).toEqual([false, true]);
  });
});

describeOnSharedStores('providers', start => {
  it('share codes by name', async () => {
    const { open } = await start();
    const provide = async options => setupCodes({ ...options, store: await open() });
    const [one, other, apart] = [await provide({ name: 'a' }), await provide({ keyPrefix: 'a' }), await provide()];
    const code = await one.send();
    expect(await failureOf(other.send())).toBeInstanceOf(RateLimitError);
    expect([await apart.verify(code), await other.verify(code), await one.verify(code)]).toEqual([false, true, false]);
  });
});

describe('createCaptchaProvider', () => {
  it('keeps codes and keys out of a store', async () => {
    const texts = new Map();
    await (await setupCodes({ store: slowStore(texts), codeSet: () => 'secret' })).send('ann@example.com');
    expect([texts.size, `${[...texts]}`]).toEqual([2, expect.not.stringMatching(/secret|example/)]);
  });

  it('gives a code that is sent again its whole time', async () => {
    const clock = fakeClock();
    const { send, verify } = await setupCodes({ resendFormStore: true });
    const code = await send();
    clock.advance(200_000);
    await send();
    clock.advance(200_000);
    expect(await verify(code)).toBe(true);
  });

  it('sends and accepts nothing while its store fails', async () => {
    const error = new Error('down');
    const { server, send, verify } = await setupCodes({ store: { ...slowStore(), get: () => Promise.reject(error) } });
    expect([await failureOf(send()), await failureOf(verify('1')), server.requests]).toEqual([error, error, []]);
  });

  it('warns of options that have no effect', () => {
    const warn = muteConsole('warn');
    createCaptchaProvider({ storage: new Map(), codeSet: { size: 4 }, name: 'a', keyPrefix: 'b' });
    expect(warn.mock.calls.map(([text]) => /`(\w+)` has no effect/.exec(text)[1])).toEqual([
      'storage',
      'size',
      'keyPrefix',
    ]);
  });

  it.each([
    ['AB', /^[AB]{6}$/],
    [[1, 2], /^[12]{6}$/],
    [{ length: 8 }, /^\d{8}$/],
    [{ chars: '😀😁', length: 2 }, /^[😀😁]{2}$/u],
  ])('makes codes from %j', async (codeSet, pattern) => {
    expect(await (await setupCodes({ codeSet })).send()).toMatch(pattern);
  });

  it('names bad input', async () => {
    expect(() => createCaptchaProvider({ codeSet: 'aa' })).toThrow('two different characters');
    expect(() => createCaptchaProvider({ codeSet: { length: 0 } })).toThrow('`codeSet.length`');
    expect(() => createCaptchaProvider({ maxAttempts: 0 })).toThrow('`maxAttempts`');
    expect(() => createCaptchaProvider({ store: {} })).toThrow('`store` must be a store');
    const { sendCaptcha, verifyCaptcha } = createCaptchaProvider({ codeSet: () => '' });
    await expect(sendCaptcha({}, { key: 'ann' })).rejects.toThrow('pass a function');
    await expect(sendCaptcha(() => {})).rejects.toThrow('`key`');
    await expect(sendCaptcha(() => {}, { key: 'ann' })).rejects.toThrow('`codeSet` must return');
    await expect(verifyCaptcha('123456')).rejects.toThrow('`key`');
  });
});
