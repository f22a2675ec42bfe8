import { isObject, type Fields } from '../values/kinds.ts';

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

/** For what has been parsed. The format of the app's own parser may have no brackets. */
export const checkDepth = (value: unknown, depth = 1): void => {
  if (depth > DEEPEST) throw tooDeep();
  if (Array.isArray(value)) for (const item of value) checkPart(item, depth);
  else if (isObject(value)) for (const name in value) checkPart((value as Fields)[name], depth);
};

const checkPart = (part: unknown, depth: number): void => {
  if (isObject(part)) checkDepth(part, depth + 1);
};

/** Up to this length, no text is a danger to the memory, and walking its value is far quicker than reading it twice. */
const LONGEST_PARSED_FIRST = 2 ** 21;

export const parseWithinDepth = (text: string): unknown => {
  if (text.length > LONGEST_PARSED_FIRST) checkDepthOfText(text);
  const value: unknown = JSON.parse(text);
  // Each level takes two brackets.
  if (text.length > DEEPEST * 2 && text.length <= LONGEST_PARSED_FIRST) checkDepth(value);
  return value;
};
