import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix, resolve } from 'node:path';
import ts from 'typescript';
import { afterAll, beforeAll, expect, it } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };

const ENTRIES = Object.entries(manifest.exports)
  .filter(([, { types }]) => types)
  .map(([path, { types }]) => ({ entry: posix.join('reqwell', path), types }));

const OPTIONS = { module: ts.ModuleKind.Preserve, target: ts.ScriptTarget.ES2023, strict: true, types: [] };

// The package is built in a copy, which leaves alone the dist/ that other tests may be reading.
const folder = realpathSync(mkdtempSync(join(tmpdir(), 'reqwell-hover-')));
const FILE = join(folder, 'app.ts');

beforeAll(() => {
  for (const name of ['src', 'package.json', 'tsconfig.json']) cpSync(name, join(folder, name), { recursive: true });
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
  execFileSync(process.execPath, [resolve('scripts/build.js')], { cwd: folder, stdio: 'inherit' });
}, 300_000);

afterAll(() => rmSync(folder, { recursive: true, force: true }));

const app = { text: '', version: 0 };

const editor = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => true,
  getCompilationSettings: () => OPTIONS,
  getDefaultLibFileName: ts.getDefaultLibFilePath,
  getScriptFileNames: () => [FILE, ...ENTRIES.map(({ types }) => join(folder, types))],
  getScriptVersion: name => (name === FILE ? `${app.version}` : '0'),
  getScriptSnapshot: name => ts.ScriptSnapshot.fromString(name === FILE ? app.text : (ts.sys.readFile(name) ?? '')),
});

/** The values that a declaration file exports, each with the way that an app uses it. */
const valuesOf = file => {
  const program = editor.getProgram();
  const checker = program.getTypeChecker();
  return checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))).flatMap(exported => {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    if (!symbol.valueDeclaration || exported.declarations.some(ts.isTypeOnlyImportOrExportDeclaration)) return [];
    const isClass = symbol.flags & ts.SymbolFlags.Class;
    const isFunction = checker.getTypeOfSymbol(symbol).getCallSignatures().length > 0;
    return { name: exported.name, use: isClass ? 'new value()' : isFunction ? 'value()' : 'value' };
  });
};

const faultsOfHover = position => {
  const { documentation = [], tags = [] } = editor.getQuickInfoAtPosition(FILE, position) ?? {};
  const examples = tags.filter(({ name, text }) => name === 'example' && ts.displayPartsToString(text).trim());
  return [
    ...(ts.displayPartsToString(documentation).trim() ? [] : ['no comment']),
    ...(examples.length === 1 ? [] : [`${examples.length} examples`]),
  ];
};

it.each(ENTRIES)('shows a comment and one example on hover, for each value of $entry', ({ entry, types }) => {
  const values = valuesOf(join(folder, types));
  expect(values).not.toEqual([]);

  const lines = values.map(({ name, use }) => {
    const local = `my_${name}`;
    return { name, local, text: `import { ${name} as ${local} } from '${entry}'; ${use.replace('value', local)};` };
  });
  app.text = lines.map(({ text }) => text).join('\n');
  app.version++;

  const faults = lines.flatMap(({ name, local, text }) => {
    const start = app.text.indexOf(text);
    return [
      ...faultsOfHover(start + text.indexOf(local)).map(fault => `${name} has ${fault} at its import`),
      ...faultsOfHover(start + text.lastIndexOf(local)).map(fault => `${name} has ${fault} where it is used`),
    ];
  });
  expect(faults).toEqual([]);
});
