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
write('api.ts', apiExample());
// These examples import each other.
for (const page of ['docs/testing.md', 'docs/openapi.md'])
  for (const [name, code] of Object.entries(filesOf(page))) write(name, code);
// What the OpenAPI guide has its reader generate.
copyFileSync('test/fixtures/openapi/shop.ts', join(FOLDER, 'schema.ts'));
write('tsconfig.json', JSON.stringify({ compilerOptions }));
write('tsconfig.svelte.json', JSON.stringify({ compilerOptions, include: ['*.svelte'] }));

for (const page of PAGES) {
  for (const { language, code, line } of blocksOf(page)) {
    // Padded, so that an error has the line number that it has in the page.
    if (/^(tsx?|vue|svelte)$/.test(language))
      write(`${basename(page, '.md')}-${line}.${language}`, '\n'.repeat(line) + code);
  }
}

check(`vue-tsc -p ${FOLDER}`);
check(`svelte-check --workspace ${FOLDER} --tsconfig tsconfig.svelte.json --fail-on-warnings`);
rmSync(FOLDER, { recursive: true });
