import { readdirSync, readFileSync } from 'node:fs';

export const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync('docs')
    .filter(name => name.endsWith('.md'))
    .map(name => `docs/${name}`),
];

const FENCE = /^ *```(\w*).*\n([^]*?)^ *```$/gm;

/** A page's code blocks, each with the line of its opening fence. */
export const blocksOf = page => {
  const text = readFileSync(page, 'utf8');
  return [...text.matchAll(FENCE)].map(({ 1: language, 2: code, index }) => ({
    language,
    code,
    line: text.slice(0, index).split('\n').length,
  }));
};

export const proseOf = page => readFileSync(page, 'utf8').replace(FENCE, '');

/** The blocks of a page that are whole files, by the name in the comment on their first line. */
export const filesOf = page =>
  Object.fromEntries(
    blocksOf(page).flatMap(({ code }) => {
      const name = /^\/\/ ([\w.-]+\.\w+)\n/.exec(code)?.[1];
      return name ? [[name, code]] : [];
    }),
  );

/** The module that the examples import as `./api.ts`. */
export const apiExample = () => blocksOf('README.md').find(({ code }) => code.startsWith('// api.ts')).code;
