// Bundles the built package as an app would, and holds it to its byte budgets.
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const BUDGETS = [
  { hooks: 'useRequest', limit: 10_000 },
  { hooks: 'useRequest, useWatcher, useFetcher, usePagination, useRetriableRequest', limit: 13_000 },
];

for (const { hooks, limit } of BUDGETS) {
  const { outputFiles, metafile } = await build({
    stdin: {
      contents: `export { createClient } from 'reqwell'; export { ${hooks} } from 'reqwell/react';`,
      resolveDir: '.',
    },
    bundle: true,
    minify: true,
    format: 'esm',
    external: ['react'],
    write: false,
    metafile: true,
  });
  const bytes = gzipSync(outputFiles[0].contents).length;
  console.log(`createClient with ${hooks}: ${bytes} of ${limit} bytes, minified and gzipped`);
  if (bytes > limit) process.exitCode = 1;
  if (process.argv.includes('--files')) {
    const [{ inputs }] = Object.values(metafile.outputs);
    for (const [file, { bytesInOutput }] of Object.entries(inputs))
      if (bytesInOutput) console.log(`  ${bytesInOutput}\t${file}`);
  }
}
