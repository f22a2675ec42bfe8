// Type-checks the manual's code blocks against the built package.
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { apiExample, blocksOf, filesOf, PAGES } from './markdown.js';

/** Inside the package, where `reqwell` resolves through its own `exports`. */
const FOLDER = '.examples';

const compilerOptions = {
  target: 'es2023',
  module: 'preserve',
  moduleResolution: 'bundler',
  moduleDetection: 'force',
  allowImportingTsExtensions: true,
  jsx: 'react-jsx',
  types: ['node', 'vite/client'],
  strict: true,
  skipLibCheck: true,
  noEmit: true,
};

/** What a Solid app says in its tsconfig.json. */
const SOLID_JSX = '/** @jsxImportSource solid-js */';

const write = (name, text) => writeFileSync(join(FOLDER, name), text);

const check = command => {
  if (spawnSync(`npx --no -- ${command}`, { shell: true, stdio: 'inherit' }).status !== 0) process.exitCode = 1;
};

rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(FOLDER);
write('tsconfig.json', JSON.stringify({ compilerOptions }));
write('tsconfig.svelte.json', JSON.stringify({ compilerOptions, include: ['**/*.svelte'] }));

for (const page of PAGES) {
  const folder = basename(page, '.md');
  mkdirSync(join(FOLDER, folder));
  // A page's examples import the files that it names, or else the README's.
  for (const [name, code] of Object.entries({ 'api.ts': apiExample(), ...filesOf(page) }))
    write(join(folder, name), code);
  for (const { language, code, line } of blocksOf(page)) {
    if (!/^(tsx?|vue|svelte)$/.test(language)) continue;
    const pragma = language === 'tsx' && code.includes("from 'reqwell/solid'") ? SOLID_JSX : '';
    // Padded, so that an error has the line number that it has in the page.
    write(join(folder, `${line}.${language}`), pragma + '\n'.repeat(line) + code);
  }
}
// What the OpenAPI guide has its reader generate.
copyFileSync('test/fixtures/openapi/shop.ts', join(FOLDER, 'openapi/schema.ts'));
// What Nuxt declares for an app.
write('nuxt/globals.d.ts', 'declare const defineNuxtConfig: (config: { modules: string[] }) => unknown;');

check(`vue-tsc -p ${FOLDER}`);
check(`svelte-check --workspace ${FOLDER} --tsconfig tsconfig.svelte.json --fail-on-warnings`);
rmSync(FOLDER, { recursive: true });
