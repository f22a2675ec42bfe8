import ts from 'typescript';
import { expect, it } from 'vitest';
import { MANUAL } from './support/differential.ts';

const ENTRIES = {
  'node_modules/alova/typings/index.d.ts': 'src/index.ts',
  'node_modules/alova/typings/clienthook/index.d.ts': 'src/compat/client.ts',
};

it("has every name of alova's declarations that the manual does not list as lacking", () => {
  const options = { noLib: true, types: [], module: ts.ModuleKind.Preserve };
  const program = ts.createProgram(Object.entries(ENTRIES).flat(), options);
  const checker = program.getTypeChecker();
  const exportsOf = file => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  const isMarkedForExport = ({ declarations }) =>
    ts.getCombinedModifierFlags(declarations[0]) & ts.ModifierFlags.Export;

  const section = MANUAL.split('## What Reqwell lacks')[1].split('\n## ')[0];
  const unlisted = Object.entries(ENTRIES).flatMap(([theirs, ours]) => {
    const own = new Set(exportsOf(ours).map(({ name }) => name));
    const names = exportsOf(theirs)
      .filter(isMarkedForExport)
      .map(({ name }) => name);
    expect(names.length).toBeGreaterThan(40);
    return names.filter(name => !own.has(name) && !section.includes(`\`${name}\``));
  });
  expect(unlisted).toEqual([]);
});
