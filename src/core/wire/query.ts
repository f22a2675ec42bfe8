/* Query strings as forms write them. React Native's `URLSearchParams` can neither parse nor sort one. */

export type Pair = [name: string, value: string];

/** What a query's reader makes of bytes that are not UTF-8, all alike. */
export const LOST_BYTES = '%EF%BF%BD';

const decodeRun = (run: string): string => {
  try {
    return decodeURIComponent(run);
  } catch {
    return '\ufffd';
  }
};

const decode = (text: string): string => text.replaceAll('+', ' ').replace(/(%[\da-f]{2})+/gi, decodeRun);

const encode = (text: string): string =>
  encodeURIComponent(text.replace(/[\ud800-\udfff]/gu, '\ufffd')).replace(/%20|[!'()~]/g, part =>
    part === '%20' ? '+' : `%${part.charCodeAt(0).toString(16).toUpperCase()}`,
  );

export const readQuery = (query: string | URLSearchParams): Pair[] =>
  `${query}`
    .replace(/^\?/, '')
    .split('&')
    .filter(Boolean)
    .map(pair => {
      const [name = '', ...value] = pair.split('=');
      return [decode(name), decode(value.join('='))];
    });

export const writeQuery = (pairs: Pair[]): string =>
  pairs.map(([name, value]) => `${encode(`${name}`)}=${encode(`${value}`)}`).join('&');

/** A query that is text already, escaped as forms do. Bytes that are not UTF-8 would be lost that way, and stay as they are. */
export const tidyQuery = (query: string | URLSearchParams): string => {
  const tidy = writeQuery(readQuery(query));
  return tidy.includes(LOST_BYTES) ? `${query}`.replace(/^\?/, '').replaceAll('#', '%23') : tidy;
};

export const byName = ([one]: [string, unknown], [other]: [string, unknown]): number =>
  one < other ? -1 : Number(one > other);

/** Sorts by name alone, since the order of one name's values is part of the request. */
export const sortQuery = (query: string | URLSearchParams): string => writeQuery(readQuery(query).sort(byName));
