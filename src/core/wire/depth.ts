import { isObject } from '../values/kinds.ts';

/** Deeper data would overflow the stack of whatever walks it, here or in a framework. */
const DEEPEST = 512;

const tooDeep = (): TypeError => new TypeError(`nested over ${DEEPEST} deep`);

const countUpTo = (limit: number, text: string, character: string): number => {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0 && count <= limit; at = text.indexOf(character, at + 1)) count++;
  return count;
};

/** Where the string that opens here ends. */
const endOfString = (text: string, start: number): number => {
  for (let end = text.indexOf('"', start + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let backslashes = 0;
    while (text[end - backslashes - 1] === '\\') backslashes++;
    if (backslashes % 2 === 0) return end;
  }
  return text.length;
};

/** Checks JSON before it is parsed, which for a text of nothing but brackets takes many times its size in memory. */
export const checkDepthOfText = (text: string): void => {
  if (countUpTo(DEEPEST, text, '[') + countUpTo(DEEPEST, text, '{') <= DEEPEST) return;
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') at = endOfString(text, at);
    else if (character === '[' || character === '{') depth++;
    else if (character === ']' || character === '}') depth--;
    if (depth > DEEPEST) throw tooDeep();
  }
};

/** For what the app's own parser has made, whose format may have no brackets. */
export const checkDepth = (value: unknown, depth = 0): void => {
  if (depth > DEEPEST) throw tooDeep();
  if (isObject(value)) for (const part of Object.values(value)) checkDepth(part, depth + 1);
};
