// The hook suite again, on the frameworks' other majors and under React Compiler.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import babel from '@rolldown/plugin-babel';
import solid from '@solidjs/vite-plugin';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import react from '@vitejs/plugin-react';
import reactCompiler from 'babel-plugin-react-compiler';
import { defineConfig } from 'vitest/config';
import { alias, SOLID_FILES } from '../../vite.config.ts';

const HERE = import.meta.dirname;
const ROOT = join(HERE, '../..');
const HOOKS = join(ROOT, 'test/hooks');

const sharedSuite = readdirSync(HOOKS)
  .filter(name => name.includes('.test.'))
  .filter(name => readFileSync(join(HOOKS, name), 'utf8').includes('describe.each(frameworks)'))
  .map(name => `test/hooks/${name}`);

/** The `packages` come from `root` whoever imports them, since Vite dedupes to the root's copy. */
const variant = (name, { framework, root, packages, ownTests, plugins = [] }) => ({
  plugins: [react({ include: /\.tsx$/, exclude: SOLID_FILES }), svelte({ configFile: false }), plugins],
  resolve: { alias, dedupe: packages, conditions: ['browser', 'development'] },
  test: {
    name,
    root,
    dir: ROOT,
    include: [...sharedSuite, 'test/hooks/suspense.test.tsx', ...ownTests],
    environment: join(ROOT, 'test/support/dom-environment.ts'),
    provide: { framework },
    testTimeout: 20_000,
  },
});

const REACT = { framework: 'React', packages: ['react', 'react-dom', '@testing-library/react'] };

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      variant('react-18', {
        ...REACT,
        root: HERE,
        ownTests: ['test/hooks/react.test.tsx', 'test/hooks/states-hook.test.ts', 'test/variants/react-18.test.ts'],
      }),
      variant('react-compiler', {
        ...REACT,
        root: ROOT,
        ownTests: ['test/variants/react-compiler.test.tsx'],
        plugins: [babel({ include: /\.tsx$/, plugins: [reactCompiler] })],
      }),
      variant('solid-2', {
        framework: 'Solid',
        packages: ['solid-js', '@solidjs/web', '@solidjs/testing-library'],
        root: HERE,
        ownTests: ['test/variants/solid-2.test.tsx'],
        plugins: [solid({ include: SOLID_FILES })],
      }),
    ],
  },
});
