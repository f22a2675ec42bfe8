import { cpSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { inject } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { run } from './run.ts';

/** All but those for Next, Nuxt and SvelteKit, which `test:apps` installs. */
export const ENTRIES = Object.keys(manifest.exports)
  .filter(path => manifest.exports[path].require)
  .map(path => join('reqwell', path));

export const PEER_OF = {
  'reqwell/react': 'react',
  'reqwell/vue': 'vue',
  'reqwell/svelte': 'svelte',
  'reqwell/solid': 'solid-js',
};

export const ENTRIES_WITHOUT_PEER = ENTRIES.filter(entry => !PEER_OF[entry]);

export const pinned = (name, { devDependencies } = manifest) => `${name}@${devDependencies[name]}`;

export const namespacesOf = entries =>
  entries.map((entry, index) => `export * as entry${index} from '${entry}';`).join('\n');

const install = async (files, packages) => {
  const folder = mkdtempSync(join(inject('packed').workspace, 'app-'));
  const write = (name, text) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  };
  for (const [name, text] of Object.entries(files)) write(name, text);
  await run(folder, 'npm', 'install', '--prefer-offline', '--include=dev', '--no-audit', '--no-fund', ...packages);
  cpSync(join(import.meta.dirname, 'consumer'), folder, { recursive: true });

  return {
    folder,
    write,
    node: (...args) => run(folder, process.execPath, ...args),
    /** Checks the package's declarations too, with no ambient types but the platform's. */
    typeCheck(files, options = {}) {
      const compilerOptions = {
        target: 'es2022',
        module: 'nodenext',
        strict: true,
        types: [],
        skipLibCheck: false,
        skipDefaultLibCheck: true,
        noEmit: true,
        ...options,
      };
      write('tsconfig.check.json', JSON.stringify({ compilerOptions, files }));
      return run(folder, resolve('node_modules/.bin/tsc'), '-p', 'tsconfig.check.json');
    },
  };
};

/** An empty folder outside the repository, in which npm has installed these packages and no others. */
export const installApp = (...packages) =>
  install({ 'package.json': JSON.stringify({ private: true, type: 'module' }) }, packages);

/** The same, beside the packages that a folder of this one locks. */
export const installLockedApp = (name, ...packages) => {
  const read = file => [file, readFileSync(join(import.meta.dirname, name, file))];
  return install(Object.fromEntries(['package.json', 'package-lock.json'].map(read)), packages);
};
