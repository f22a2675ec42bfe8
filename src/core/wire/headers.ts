import type { HeadersInput } from '../options.ts';

/** Later sources win, whatever the case of a name, and keep their spelling of it. */
export const mergeHeaders = (...sources: (HeadersInput | false | undefined)[]): Record<string, string> => {
  const merged = new Map<string, [string, string]>();
  for (const source of sources) {
    for (const [name, value] of !source ? [] : Symbol.iterator in source ? source : Object.entries(source)) {
      if (value === null || value === undefined) merged.delete(name.toLowerCase());
      else merged.set(name.toLowerCase(), [name, `${value}`]);
    }
  }
  return Object.fromEntries(merged.values());
};

/** The headers whose names match, in a form that depends on neither their case nor their order. */
export const canonicalHeaders = (headers: Record<string, string>, names?: RegExp): string =>
  Object.entries(headers)
    .flatMap(([name, value]) => (names?.test(name) === false ? [] : `${name.toLowerCase()}:${value}`))
    .sort()
    .join('\n');
