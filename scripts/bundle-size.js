import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

export const BUDGETS = [
  { hooks: 'useRequest', limit: 27_000 },
  { hooks: 'useRequest, useWatcher, useFetcher, usePagination, useRetriableRequest', limit: 34_000 },
];

export const entryWith = hooks => `export { createClient } from 'reqwell'; export { ${hooks} } from 'reqwell/react';`;

/** Bundles an entry as an app would. Gives its bytes, minified and gzipped, and the files that went into it. */
export const measureBundle = async (contents, resolveDir = '.') => {
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir },
    bundle: true,
    minify: true,
    format: 'esm',
    external: ['react'],
    write: false,
    metafile: true,
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  return { bytes: gzipSync(outputFiles[0].contents).length, inputs };
};
