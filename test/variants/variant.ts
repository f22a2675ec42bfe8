import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import react from '@vitejs/plugin-react';
import { alias, SOLID_FILES } from '../../vite.config.ts';

export const ROOT = join(import.meta.dirname, '../..');
const HOOKS = join(ROOT, 'test/hooks');

const sharedSuite = readdirSync(HOOKS)
  .filter(name => name.includes('.test.'))
  .filter(name => readFileSync(join(HOOKS, name), 'utf8').includes('describe.each(frameworks)'))
  .map(name => `test/hooks/${name}`);

/** Svelte's runtime needs the compiler of its own version, and the usual plugin refuses the older ones. */
const svelte = root => ({
  name: 'svelte',
  transform(code, filename) {
    if (!/\.svelte(\.js)?$/.test(filename)) return;
    const { compile, compileModule } = createRequire(join(root, 'package.json'))('svelte/compiler');
    return (filename.endsWith('.js') ? compileModule : compile)(code, { filename, dev: true }).js;
  },
});

/**
 * A project that runs the hook suite on one framework. The `packages` come from `root` whoever imports them, since
 * Vite dedupes to the root's copy.
 */
export const variant = (name, { framework, root, packages, ownTests, plugins = [], aliases = [], test = {} }) => ({
  // The suite imports a Svelte component whichever framework it covers.
  plugins: [react({ include: /\.tsx$/, exclude: SOLID_FILES }), svelte(root), plugins],
  resolve: { alias: [...alias, ...aliases], dedupe: [...packages, 'svelte'], conditions: ['browser', 'development'] },
  test: {
    name,
    root,
    dir: ROOT,
    include: [...sharedSuite, ...ownTests],
    environment: join(ROOT, 'test/support/dom-environment.ts'),
    provide: { framework },
    testTimeout: 20_000,
    server: { deps: { inline: [/@testing-library\/svelte/] } },
    ...test,
  },
});

export const SUSPENSE = 'test/hooks/suspense.test.tsx';

export const REACT = { framework: 'React', packages: ['react', 'react-dom', '@testing-library/react'] };

/** The settings of a whole run. It leaves out a slow search of event orders, which is about no framework. */
export const RUN = { maxWorkers: '100%', testNamePattern: /^(?!.*whatever the order of events)/ };
