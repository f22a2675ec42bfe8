// Builds one library and one case's work into a production bundle.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'esbuild';
import { compile, compileModule } from 'svelte/compiler';
import { LIBRARIES } from './libraries.js';
import { BENCH, OUTPUT, ROOT } from './paths.js';

const PRODUCTION = {
  'process.env.NODE_ENV': '"production"',
  __VUE_OPTIONS_API__: 'false',
  __VUE_PROD_DEVTOOLS__: 'false',
  __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: 'false',
};

const svelte = {
  name: 'svelte',
  setup: ({ onLoad }) =>
    onLoad({ filter: /\.svelte(\.js)?$/ }, async ({ path }) => {
      const compiler = path.endsWith('.js') ? compileModule : compile;
      return { contents: compiler(await readFile(path, 'utf8'), { filename: path }).js.code };
    }),
};

/** The file under rig/chromium/ that a page gets for each import that needs Node. */
const STAND_INS = {
  'node:assert/strict': 'assert.js',
  'node:timers/promises': 'timers.js',
  './clock.js': 'clock.js',
  './rig/perform.js': 'perform.js',
};

const standIns = {
  name: 'stand-ins',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^node:|\/(clock|perform)\.js$/ }, ({ path, importer }) =>
      path in STAND_INS && !importer.includes('node_modules')
        ? { path: join(BENCH, 'rig/chromium', STAND_INS[path]) }
        : undefined,
    ),
};

const entryOf = ({ work, workFor, framework, through = framework ?? 'client' }, library) => {
  const [file, name] = (workFor?.[library] ?? work).split('.');
  return `
    import * as library from './libraries/${LIBRARIES[library].folder ?? library}/${through}.js';
    ${framework ? `import * as framework from './rig/${framework}.js';` : 'const framework = undefined;'}
    import { ${name} as work } from './work/${file}.js';
    import { perform } from './rig/perform.js';
    await perform(work, { library, framework });`;
};

/** Returns the bundle's path. */
export const bundle = async (benchCase, library, minify) => {
  const outfile = join(OUTPUT, `${benchCase.id}.${library}.js`);
  await build({
    // An alias is resolved from the working directory, where the package can import itself by name.
    absWorkingDir: ROOT,
    alias: { reqwell: 'reqwell' },
    stdin: { contents: entryOf(benchCase, library), resolveDir: BENCH },
    bundle: true,
    format: 'esm',
    external: ['node:*'],
    conditions: ['module', 'production'],
    define: { ...PRODUCTION, ...LIBRARIES[library].define },
    plugins: [svelte, ...(benchCase.inChromium ? [standIns] : [])],
    minify,
    outfile,
  });
  return outfile;
};
