import { describe, expect, it } from 'vitest';
import { compile, eventually, startProcess, temporaryFolder } from '../support/processes.ts';
import { filesIn } from '../support/raw-stores.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';

const startGateway = async (script, settings) => {
  const { child } = startProcess(script, { env: { PORT: '0', ...settings }, silent: true });
  let output = '';
  child.stdout.on('data', text => (output += text));
  const [, url, origin] = await eventually(() => /on (\S+)\s+It caches (\S+) in/.exec(output));
  const read = async () => {
    const response = await fetch(url);
    return `${response.headers.get('x-cache')} ${(await response.json())[0].price}`;
  };
  const write = (body, id = 1) => fetch(`${url}/${id}`, { method: 'PATCH', body });
  return { url, origin, read, write };
};

/** Two gateways in front of the sample origin, which the first one starts. */
const startPair = async settings => {
  const script = await compile('demo/gateway/main.js');
  const one = await startGateway(script, settings);
  return [one, await startGateway(script, { ...settings, ORIGIN_URL: one.origin })];
};

describe('the gateway on files', { timeout: 60_000 }, () => {
  it('shares its cache and its writes with a second one, and refuses what it should', async () => {
    const directory = await temporaryFolder();
    const [one, other] = await startPair({ CACHE_DIRECTORY: directory });
    expect([await one.read(), await other.read()]).toEqual(['miss 10', 'hit 10']);
    expect(Object.values(await filesIn(directory)).join()).toMatch('Sample product 1');
    await one.write('{"price":12}');
    expect([await other.read(), await one.read()]).toEqual(['miss 12', 'hit 12']);

    const refused = [one.write('{'), one.write('{}'), one.write('{}', 9), one.write(' '.repeat(20_000))];
    refused.push(fetch(`${one.url}/../other`), fetch(one.url, { method: 'DELETE' }));
    expect((await Promise.all(refused)).map(({ status }) => status)).toEqual([400, 422, 404, 413, 404, 405]);
  });
});

describeWithRedis('the gateway on Redis', () => {
  it('shares its cache, its writes and its limit with a second one', async () => {
    const gateways = await startPair({ REDIS_URL: (await startRedis()).url });
    const [one, other] = gateways;
    expect([await one.read(), await other.read()]).toEqual(['miss 10', 'hit 10']);
    const writes = await Promise.all([...gateways, ...gateways, ...gateways].map(({ write }) => write('{"price":12}')));
    expect(writes.filter(({ ok }) => ok)).toHaveLength(5);
    expect(writes.find(({ status }) => status === 429).headers.get('retry-after')).toMatch(/^\d+$/);
    await eventually(async () => (await other.read()) === 'hit 12');
  }, 60_000);
});
