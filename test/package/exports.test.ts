import { join } from 'node:path';
import ts from 'typescript';
import { expect, inject, it } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };

it('exports what exports.txt lists, which `npm run exports` writes again', async () => {
  const entries = Object.entries(manifest.exports)
    .filter(([, { types }]) => types)
    .map(([path, { types }]) => [join('reqwell', path), join(inject('packed').repository, types)]);
  const program = ts.createProgram(
    entries.map(([, file]) => file),
    { module: ts.ModuleKind.NodeNext, noLib: true, types: [] },
  );
  const checker = program.getTypeChecker();

  const lines = await Promise.all(
    entries.map(async ([entry, file]) => {
      // Only the running module can tell a class from a class that is exported as a type.
      const values = Object.keys(await import(file.replace(/d\.ts$/, 'js')));
      const declared = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
      const names = declared.map(({ name }) => name);
      expect(names, `the declarations of ${entry}`).toEqual(expect.arrayContaining(values));
      return names.map(name => `${entry} ${values.includes(name) ? 'value' : 'type'} ${name}\n`);
    }),
  );
  await expect(lines.flat().toSorted().join('')).toMatchFileSnapshot('exports.txt');
});
