import type { HeadersInput } from '../options.ts';

/** Later sources win, whatever the case of a name, and keep their spelling of it. */
export const mergeHeaders = (...sources: (HeadersInput | false | undefined)[]): Record<string, string> => {
  const merged: Record<string, string> = {};
  for (const source of sources) {
    if (!source) continue;
    for (const [name, value] of Symbol.iterator in source ? source : Object.entries(source)) {
      for (const other in merged) if (other.toLowerCase() === name.toLowerCase()) delete merged[other];
      if (value !== null && value !== undefined) merged[name] = `${value}`;
    }
  }
  return merged;
};

/** The headers whose names match, in a form that depends on neither their case nor their order. */
export const canonicalHeaders = (headers: Record<string, string>, names?: RegExp | readonly string[]): string => {
  const lines = [];
  for (const name in headers) {
    if (RegExp(Array.isArray(names) ? `^(${names.join('|')})$` : (names as RegExp), 'i').test(name))
      lines.push(`${name.toLowerCase()}:${headers[name]}`);
  }
  return lines.sort().join('\n');
};
