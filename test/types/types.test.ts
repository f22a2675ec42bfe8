import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';

const tsc = (...args) => spawnSync('node_modules/.bin/tsc', args, { encoding: 'utf8' });

it('compiles what should, and nothing that should not', () => {
  expect(tsc('-p', 'test/types')).toMatchObject({ stdout: '', status: 0 });
});

it('checks a tree of 300 endpoints with a bounded amount of work', () => {
  mkdirSync('node_modules/.cache', { recursive: true });
  const folder = mkdtempSync('node_modules/.cache/endpoints-');
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const groups = Array.from({ length: 100 }, (_group, index) => `group${index}`);
  const endpointsOf = name => `${name}: {
    list: endpoint('GET /${name}', { query: z.object({ ${name}: z.number() }), response: z.array(${name}) }),
    get: endpoint('GET /${name}/:id', { response: ${name}, errors: { 404: z.object({ ${name}: z.string() }) } }),
    put: endpoint('PUT /${name}/:id', { body: ${name}, response: ${name} }),
  }`;
  const useOf = name => `(await api.${name}.list({ query: { ${name}: 1 } }))[0]?.${name};
    match(await api.${name}.get({ path: { id: 1 } }).result(), { ok: row => row.${name}, 404: error => error.body.${name}, error: String });
    await api.${name}.put({ path: { id: 1 }, body: { ${name}: '' } });`;
  const program = [
    "import { createClient } from 'reqwell'; import { defineApi, endpoint, match } from 'reqwell/api'; import { z } from 'zod';",
    ...groups.map(name => `const ${name} = z.object({ ${name}: z.string() });`),
    `const api = defineApi(createClient(), { ${groups.map(endpointsOf).join()} });`,
    ...groups.map(useOf),
  ];
  writeFileSync(`${folder}/tree.mts`, program.join('\n'));
  writeFileSync(
    `${folder}/tsconfig.json`,
    JSON.stringify({ extends: '../../../test/types/tsconfig.json', files: ['tree.mts'], include: [] }),
  );

  const { stdout, status } = tsc('-p', folder, '--diagnostics');
  expect(status, stdout).toBe(0);
  // A count and not a time, which would depend on the machine.
  expect(+/Instantiations:\s+(\d+)/.exec(stdout)[1]).toBeLessThan(1_000_000);
});
