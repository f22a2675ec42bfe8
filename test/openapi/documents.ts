import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

export const inFolder = path => join(import.meta.dirname, path);

export const FIGMA = inFolder('node_modules/@figma/rest-api-spec/openapi/openapi.yaml');
export const SHOP = inFolder('../fixtures/openapi/shop.yaml');

/** Writes a document's types, and gives the path of the file. */
export const generate = (document, name) => {
  const file = inFolder(`generated/${name}.ts`);
  execFileSync(inFolder('node_modules/.bin/openapi-typescript'), [document, '-o', file], { stdio: 'pipe' });
  return file;
};
