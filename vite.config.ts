import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import { svelteTesting } from '@testing-library/svelte/vite';
import react from '@vitejs/plugin-react';
import vue from '@vitejs/plugin-vue';
import solid from 'vite-plugin-solid';
import { defineConfig } from 'vitest/config';
import { demoApi } from './demo/server/plugin.ts';

const inRepo = (path: string) => fileURLToPath(new URL(path, import.meta.url));

/** Each entry of the package, resolved to its source. */
export const alias = Object.entries(JSON.parse(readFileSync(inRepo('package.json'), 'utf8')).exports)
  .filter(([, target]) => typeof target === 'object')
  .map(([entry, target]) => ({
    find: new RegExp(`^reqwell${entry.slice(1)}$`),
    replacement: inRepo((target as { default: string }).default.replace('dist', 'src').replace(/js$/, 'ts')),
  }));

export const SOLID_FILES = /solid[^/]*\.tsx$/i;

export const frameworks = () => [
  react({ include: /\.tsx$/, exclude: SOLID_FILES }),
  vue(),
  svelte({ configFile: false }),
  solid({ include: SOLID_FILES }),
];

const project = (name: string, test = {}, plugins: unknown[] = []) => ({
  plugins: plugins as never[],
  resolve: { alias },
  test: { name, root: inRepo('.'), include: [`test/${name}/**/*.test.{ts,tsx}`], testTimeout: 20_000, ...test },
});

const DOM = { environment: './test/support/dom-environment.ts' };

const IN_BROWSER = { testTimeout: 60_000, hookTimeout: 120_000 };

const componentProject = (name: string, test = {}) =>
  project(name, { ...DOM, ...test }, [frameworks(), svelteTesting({ autoCleanup: false })]);

export default defineConfig({
  root: process.env.VITEST ? inRepo('.') : inRepo('demo'),
  plugins: process.env.VITEST ? [] : [frameworks(), demoApi()],
  // The examples load lazily, and a dependency found that late would reload the page.
  optimizeDeps: { entries: ['{shell,react,vue,svelte,solid}/*'] },
  resolve: { alias },
  test: {
    // By default Vitest leaves one core unused, which on two cores is half of them.
    maxWorkers: '100%',
    projects: [
      project('core'),
      componentProject('hooks'),
      // Left to Node, these entries of alova would import the server builds of their frameworks.
      componentProject('compat', { server: { deps: { inline: [/alova\/dist\/stateshook\/(svelte|solid)/] } } }),
      project('plugins'),
      project('server'),
      // `npm test` runs those above. Each of these is slow, and has a command of its own.
      componentProject('soak'),
      project('types', { testTimeout: 180_000 }),
      project('openapi', { testTimeout: 180_000, hookTimeout: 180_000 }),
      project('browser', IN_BROWSER),
      project('firefox', {
        ...IN_BROWSER,
        include: ['test/browser/{stores,stream,sync,transports}.test.ts'],
        provide: { browser: 'firefox' },
      }),
      project('apps', { testTimeout: 120_000, hookTimeout: 900_000, globalSetup: 'test/package/pack.ts' }),
      project('package', { testTimeout: 180_000, hookTimeout: 180_000, globalSetup: 'test/package/pack.ts' }),
    ],
  },
});
