// The tarball beside the lowest versions that it accepts, which are those that test/peers runs the suites on.
import { resolve } from 'node:path';
import { describe, expect, inject, it } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import lowest from '../peers/package.json' with { type: 'json' };
import { describeWithRedis, startRedis } from '../support/redis.ts';
import { installApp, PEER_OF } from './app.ts';

/** What test/peers has under this name, which may be an alias, as `package@version`. */
const oldest = name => {
  const version = lowest.devDependencies[name];
  return version.startsWith('npm:') ? version.slice('npm:'.length) : `${name}@${version}`;
};

const { next, ...ranged } = manifest.peerDependencies;

it('installs beside any Next, since an app may use the React hooks alone', () => {
  expect(next).toBe('*');
});

it.each(Object.entries(ranged))('starts the range of %s at a tested version', (name, range) => {
  expect(Object.keys(lowest.devDependencies).map(oldest)).toContain(`${name}@${/[\d.]+/.exec(range)[0]}`);
});

it('installs beside the oldest frameworks, and finds all that it imports from them', async () => {
  const app = await installApp(inject('packed').tarball, ...Object.values(PEER_OF).map(oldest));
  const script = `for (const entry of process.argv.slice(1)) console.log(typeof (await import(entry)).useRequest)`;
  const printed = await app.node('--input-type=module', '-e', script, ...Object.keys(PEER_OF));
  expect(printed.split('\n')).toEqual(Array(4).fill('function'));
  const checks = ['react', 'vue', 'svelte', 'solid'].map(name => `${name}.check.ts`);
  expect(await app.typeCheck(checks, { module: 'preserve', skipLibCheck: true })).toBe('');
});

describe.each([
  ['ioredis-4', 'redis-4', 'rate-limiter-flexible'],
  ['ioredis-5', 'redis-5', 'rate-limiter-flexible-8'],
])('beside %s, %s and %s', (...names) => {
  describeWithRedis('the server entry', () => {
    it('installs, counts in Redis through both libraries, and takes their types', async () => {
      const app = await installApp(inject('packed').tarball, ...names.map(oldest));
      expect(await app.node('limited.js', (await startRedis()).url)).toBe('sent RateLimitError');
      const options = { module: 'preserve', skipLibCheck: true, noImplicitAny: false };
      const ofNode = { types: ['node'], typeRoots: [resolve('node_modules/@types')] };
      expect(await app.typeCheck(['redis.check.ts'], { ...options, ...ofNode })).toBe('');
    });
  });
});
