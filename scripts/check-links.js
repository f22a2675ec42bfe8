// Checks that each relative link in the manual leads to a file, and each anchor to a heading.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PAGES, proseOf } from './markdown.js';

/** As GitHub makes them, with a number after a heading that repeats. */
const anchorsOf = page =>
  [...proseOf(page).matchAll(/^#+ (.+)/gm)]
    .map(([, heading]) => heading.toLowerCase().replace(/[^\p{L}\d _-]/gu, ''))
    .map((words, index, all) => {
      const repeats = all.slice(0, index).filter(other => other === words).length;
      return words.replaceAll(' ', '-') + (repeats ? `-${repeats}` : '');
    });

const relativeLinksOf = page => {
  const withoutCode = proseOf(page).replace(/`[^`\n]*`/g, '');
  return [...withoutCode.matchAll(/\]\(([^)\s]+)/g)].map(([, link]) => link).filter(link => !/^\w+:/.test(link));
};

const resolves = (link, page) => {
  const [path, anchor] = link.split('#');
  const target = path ? join(dirname(page), path) : page;
  return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor));
};

for (const page of PAGES) {
  for (const link of relativeLinksOf(page).filter(each => !resolves(each, page))) {
    console.error(`${page}: the link to ${link} leads nowhere`);
    process.exitCode = 1;
  }
}
