// Measures reqwell/openapi beside openapi-fetch: the checker's work on GitHub's document, and bytes.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { measureBundle } from '../../scripts/bundle-size.js';
import { CALLS } from './calls.js';

const HERE = import.meta.dirname;
const MODULES = join(HERE, 'node_modules');
const FOLDER = join(HERE, 'generated');

// By its path, since the package's index loads ten documents.
const DOCUMENT = join(MODULES, '@octokit/openapi/generated/api.github.com.json');

const compilerOptions = {
  target: 'es2023',
  module: 'preserve',
  types: [],
  strict: true,
  skipLibCheck: true,
  noEmit: true,
  paths: { reqwell: ['../../../dist/index.d.ts'], 'reqwell/openapi': ['../../../dist/api/openapi/index.d.ts'] },
};

/** The arguments of a call, as source text. */
const argumentsOf = (route, parts) =>
  JSON.stringify(parts) === '{}' ? `'${route}'` : `'${route}', ${JSON.stringify(parts)}`;

const withReqwell = (configFor = () => {}) => [
  `import { createClient } from 'reqwell';`,
  `import { openApi } from 'reqwell/openapi';`,
  `const api = openApi<paths>(createClient());`,
  ...CALLS.map(
    ([verb, route, parts, field]) =>
      `(await api.${verb}(${argumentsOf(route, { ...parts, ...configFor(verb) })}))${field};`,
  ),
];

const withPeer = () => [
  `import createClient from 'openapi-fetch';`,
  `const api = createClient<paths>();`,
  ...CALLS.map(([verb, route, { path, query, body }, field]) => {
    const params = (path ?? query) && { path, query };
    return `(await api.${verb.toUpperCase()}(${argumentsOf(route, { params, body })})).data!${field};`;
  }),
];

const instantiationsOf = (name, lines) => {
  const project = join(FOLDER, `${name}.json`);
  writeFileSync(join(FOLDER, `${name}.ts`), [`import type { paths } from './github';`, ...lines].join('\n'));
  writeFileSync(project, JSON.stringify({ compilerOptions, files: [`${name}.ts`] }));
  const { stdout, status } = spawnSync(join(MODULES, '.bin/tsc'), ['-p', project, '--diagnostics'], {
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`${name} does not compile:\n${stdout}`);
  return Number(/Instantiations:\s+(\d+)/.exec(stdout)[1]);
};

const bytesOf = async (entry, folder) => (await measureBundle(entry, folder)).bytes;

mkdirSync(FOLDER, { recursive: true });
execFileSync(join(MODULES, '.bin/openapi-typescript'), [DOCUMENT, '-o', join(FOLDER, 'github.d.ts')]);

const peerWork = instantiationsOf('peer', withPeer());
const hitSourceOnReads = verb => verb === 'Get' && { hitSource: 'POST /repos/{owner}/{repo}/issues' };

const ROOT = join(HERE, '../..');
const CLIENT = `export { createClient } from 'reqwell';`;
const clientBytes = await bytesOf(CLIENT, ROOT);

const rows = {
  'Type instantiations, 20 calls': [instantiationsOf('plain', withReqwell()), peerWork],
  'The same with a hitSource on each read': [instantiationsOf('hit-source', withReqwell(hitSourceOnReads)), peerWork],
  'Bytes added, minified and gzipped': [
    (await bytesOf(`${CLIENT} export { openApi } from 'reqwell/openapi';`, ROOT)) - clientBytes,
    await bytesOf(`export { default } from 'openapi-fetch';`, HERE),
  ],
};

console.table(
  Object.fromEntries(
    Object.entries(rows).map(([title, [own, peer]]) => [title, { 'reqwell/openapi': own, 'openapi-fetch': peer }]),
  ),
);
console.log(`createClient, which reqwell/openapi adds to, is ${clientBytes} bytes.`);
if (Object.values(rows).some(([own, peer]) => own >= peer)) process.exitCode = 1;
