import { resolve } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';

const FILE = resolve('test/types/editor.ts');

const SOURCE = `
  import { createClient } from 'reqwell';
  import { openApi } from 'reqwell/openapi';
  import type { paths } from '../fixtures/openapi/shop.ts';
  const api = openApi<paths>(createClient());
  api.Get('/pest/{petId}', { path: { petId: 1 } });
  api.Post('/pest');
  api.Get('/pets', { hitSource: 'POST /pet' });`;

const { options } = ts.getParsedCommandLineOfConfigFile(resolve('test/types/tsconfig.json'), {}, ts.sys);

const editor = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => true,
  getCompilationSettings: () => options,
  getDefaultLibFileName: ts.getDefaultLibFilePath,
  getScriptFileNames: () => [FILE],
  getScriptVersion: () => '1',
  getScriptSnapshot: name => ts.ScriptSnapshot.fromString(name === FILE ? SOURCE : ts.sys.readFile(name)),
});

const offeredAfter = text =>
  editor
    .getCompletionsAtPosition(FILE, SOURCE.indexOf(text) + text.length, {})
    .entries.map(({ name }) => name)
    .toSorted();

it('gives one short error for each wrong route', () => {
  const errors = editor
    .getSemanticDiagnostics(FILE)
    .map(error => ts.flattenDiagnosticMessageText(error.messageText, '\n'));
  expect(errors).toEqual([
    `Argument of type '"/pest/{petId}"' is not assignable to parameter of type 'Routes<paths, "get">'.`,
    `Argument of type '"/pest"' is not assignable to parameter of type 'Routes<paths, "post">'.`,
    expect.stringMatching(/^.{0,120} Did you mean '"POST \/pets"'\?$/),
  ]);
});

it("offers a verb's routes, and the document's writes as a hitSource", () => {
  expect(offeredAfter("api.Post('")).toEqual(['/login', '/pets', '/pets/{petId}/photos']);
  expect(offeredAfter("hitSource: '")).toEqual([
    'DELETE /pets/{petId}',
    'PATCH /pets/{petId}',
    'POST /login',
    'POST /pets',
    'POST /pets/{petId}/photos',
    'PUT /pets/{petId}',
    'PUT /pets/{petId}/name',
    'PUT /pets/{petId}/portrait',
  ]);
});
