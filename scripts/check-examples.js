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
    // Padded, so that an error has the line number that it has in the page.
    if (/^(tsx?|vue|svelte)$/.test(language)) write(join(folder, `${line}.${language}`), '\n'.repeat(line) + code);
  }
}
// What the OpenAPI guide has its reader generate.
copyFileSync('test/fixtures/openapi/shop.ts', join(FOLDER, 'openapi/schema.ts'));

check(`vue-tsc -p ${FOLDER}`);
check(`svelte-check --workspace ${FOLDER} --tsconfig tsconfig.svelte.json --fail-on-warnings`);
rmSync(FOLDER, { recursive: true });
