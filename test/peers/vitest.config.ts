// The tests that touch a peer, on the lowest version of it that package.json accepts.
import solid from 'vite-plugin-solid';
import { defineConfig } from 'vitest/config';
import { alias, SOLID_FILES } from '../../vite.config.ts';
import { REACT, ROOT, RUN, SUSPENSE, variant } from '../variants/variant.ts';

const HERE = import.meta.dirname;

/** `installedAs` gives the name that each peer has in this folder. */
const server = (name, installedAs, ownTests = []) => ({
  resolve: {
    alias: [...alias, ...Object.entries(installedAs).map(([find, replacement]) => ({ find, replacement }))],
    dedupe: Object.values(installedAs),
  },
  test: {
    name,
    root: HERE,
    dir: ROOT,
    include: ['test/server/{atomize,captcha,rate-limiter,redis-storage}.test.ts', ...ownTests],
    testTimeout: 20_000,
  },
});

export default defineConfig({
  test: {
    ...RUN,
    projects: [
      variant('react', { ...REACT, root: HERE, ownTests: [SUSPENSE, 'test/hooks/react.test.tsx'] }),
      variant('vue', {
        framework: 'Vue',
        packages: ['vue', 'pinia', '@testing-library/vue'],
        root: HERE,
        ownTests: ['test/hooks/vue.test.ts'],
      }),
      variant('svelte', {
        framework: 'Svelte',
        packages: [],
        root: HERE,
        ownTests: ['test/hooks/svelte.test.ts'],
      }),
      variant('solid', {
        framework: 'Solid',
        packages: ['solid-js', '@solidjs/testing-library'],
        root: HERE,
        ownTests: [SUSPENSE, 'test/hooks/solid.test.tsx'],
        plugins: [solid({ include: SOLID_FILES, hot: false })],
      }),
      server('redis-4', { ioredis: 'ioredis-4', redis: 'redis-4', 'rate-limiter-flexible': 'rate-limiter-flexible' }, [
        'test/server/contract.test.ts',
      ]),
      server('redis-5', { ioredis: 'ioredis-5', redis: 'redis-5', 'rate-limiter-flexible': 'rate-limiter-flexible-8' }),
      server('redis-6', { ioredis: 'ioredis-6', redis: 'redis-6' }),
    ],
  },
});
