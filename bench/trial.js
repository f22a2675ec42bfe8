// One library doing one case's work: a production bundle, run in a fresh process.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { measureBundle } from '../scripts/bundle-size.js';

const HERE = import.meta.dirname;

export const ROOT = join(HERE, '..');

export const OUTPUT = join(HERE, 'dist');

const TIME_LIMIT = 900_000;

const PRODUCTION = {
  'process.env.NODE_ENV': '"production"',
  __VUE_OPTIONS_API__: 'false',
  __VUE_PROD_DEVTOOLS__: 'false',
  __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: 'false',
};

const entryOf = ({ work, workFor, framework, through = framework ?? 'client' }, library) => {
  const [file, name] = (workFor?.[library] ?? work).split('.');
  return `
    import * as library from './libraries/${library}/${through}.js';
    ${framework ? `import * as framework from './rig/${framework}.js';` : 'const framework = undefined;'}
    import { ${name} as work } from './work/${file}.js';
    import { perform } from './rig/perform.js';
    await perform(work, { library, framework });`;
};

const bundle = async (benchCase, library, minify) => {
  const outfile = join(OUTPUT, `${benchCase.id}.${library}.js`);
  await build({
    // An alias is resolved from the working directory, where the package can import itself by name.
    absWorkingDir: ROOT,
    alias: { reqwell: 'reqwell' },
    stdin: { contents: entryOf(benchCase, library), resolveDir: HERE },
    bundle: true,
    format: 'esm',
    external: ['node:*'],
    define: PRODUCTION,
    minify,
    outfile,
  });
  return outfile;
};

/** Returns a function that runs the trial at a size. With `profile`, each run writes a CPU profile to that file. */
export const prepareTrial = async (benchCase, library, { quick, serverURL, profile }) => {
  const { id, entries, framework, options } = benchCase;
  if (entries) {
    const resolveDir = library === 'reqwell' ? ROOT : HERE;
    return async () => ({ figure: (await measureBundle(entries[library], resolveDir)).bytes });
  }

  const file = await bundle(benchCase, library, !profile);
  const flags = [
    '--expose-gc',
    ...(framework ? ['--import', pathToFileURL(join(HERE, 'rig/dom.js')).href] : []),
    ...(profile
      ? ['--cpu-prof', '--cpu-prof-interval=200', `--cpu-prof-dir=${OUTPUT}`, `--cpu-prof-name=${profile}`]
      : []),
  ];
  return async size => {
    const settings = JSON.stringify({ ...options, size, quick, serverURL });
    try {
      const { stdout } = await promisify(execFile)(process.execPath, [...flags, file, settings], {
        timeout: TIME_LIMIT,
      });
      return JSON.parse(stdout);
    } catch ({ stderr, killed }) {
      // A process that ends in silence had nothing left to do while it still waited for a render.
      throw new Error(
        `${id} failed with ${library}: ${killed ? 'it ran out of time' : stderr || 'its work never finished'}`,
      );
    }
  };
};
