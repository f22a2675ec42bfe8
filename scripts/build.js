// Compiles into an empty dist/, so that no file of an earlier build is packed.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { posix } from 'node:path';
import { copyHookComments } from './hook-comments.js';

const TSC = createRequire(import.meta.url).resolve('typescript/bin/tsc');

const compile = flags => execFileSync(process.execPath, [TSC, ...flags.split(' ')], { stdio: 'inherit' });

const entries = Object.values(JSON.parse(readFileSync('package.json', 'utf8')).exports);

rmSync('dist', { recursive: true, force: true });
compile('--outDir dist');
copyHookComments(entries.flatMap(({ types }) => types ?? []));

// A CommonJS copy for Jest, which cannot `require` an ES module. Node and bundlers can, and the conditions
// `module-sync` and `module` keep them from this copy, so that `import` and `require` share one set of clients.
compile(
  '--outDir dist/cjs --module commonjs --verbatimModuleSyntax false --declaration false --noCheck --removeComments',
);
writeFileSync('dist/cjs/package.json', JSON.stringify({ type: 'commonjs', sideEffects: false }));

// As in alova, to require an entry that has a default export gives that very export, with the others as its fields.
const AS_DEFAULT = `const main = typeof entry.default === 'function' ? (...args) => entry.default(...args) : { ...entry.default };
Object.defineProperty(Object.assign(main, entry), '__esModule', { value: true });`;

for (const { require: paths, default: path } of entries) {
  if (!paths || paths.module === path) continue;
  const from = `'./${posix.basename(path)}'`;
  // A bundler that does not know the name `module.exports` still finds the others.
  const exported = `export * from ${from};\nexport { default } from ${from};\nexport { main as 'module.exports' };`;
  writeFileSync(paths.module, `import * as entry from ${from};\n${AS_DEFAULT}\n${exported}\n`);
  // Tools that only read the file have to see that there is a `default`.
  const assigned = 'module.exports = main;\nmodule.exports.default = entry.default;';
  writeFileSync(paths.default, `const entry = require(${from});\n${AS_DEFAULT}\n${assigned}\n`);
}

// The copy's declarations only point to the others, since two declarations of one class would be two types.
for (const entry of entries) {
  if (!entry.require) continue;
  const original = posix.relative(posix.dirname(entry.require.types), entry.default);
  // The values go by name as well: `*` leaves out `default`, and attw does not look through it.
  const values = Object.keys(await import(`../${entry.default}`));
  const exported = ['*', `{ ${values.join(', ')} }`];
  writeFileSync(entry.require.types, exported.map(names => `export ${names} from '${original}';\n`).join(''));
}
