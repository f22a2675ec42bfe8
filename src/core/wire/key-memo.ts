import { isObject, isPlain, type Fields } from '../values/kinds.ts';
import type { RequestParts } from './request.ts';

/** The names and values of an object, in turn. */
type Flat = readonly unknown[];

const NONE: Flat = [];

/** Missing if a value could change with no trace on the object. */
const flatten = (fields: unknown): Flat | undefined => {
  let flat = NONE;
  if (!isPlain(fields)) return undefined;
  for (const name in fields) {
    if (isObject(fields[name])) return undefined;
    flat = [...flat, name, fields[name]];
  }
  return flat;
};

const isStill = (flat: Flat, fields: Fields): boolean => {
  let index = 0;
  for (const name in fields) if (flat[index++] !== name || flat[index++] !== fields[name]) return false;
  return index === flat.length;
};

/** A request's key, with all that it was derived from. A method can be edited, and a mount asks for its key many times. */
export interface KeyMemo extends Pick<RequestParts, 'type' | 'url' | 'baseURL'> {
  key: string;
  params: unknown;
  flatParams: Flat;
  flatHeaders: Flat;
}

const hasOnlyFlatParts = ({ data, config }: RequestParts): boolean =>
  data === undefined && !config.responseType && !config.paramsSerializer && !config.ignoreParams;

/** Missing for a request whose parts would take as long to compare as its key takes to derive. */
export const memoOf = (request: RequestParts, key: string): KeyMemo | undefined => {
  const { type, url, baseURL, config } = request;
  const flatParams = hasOnlyFlatParts(request) ? flatten(config.params) : undefined;
  const flatHeaders = flatParams && flatten(config.headers);
  return flatHeaders && { key, type, url, baseURL, params: config.params, flatParams, flatHeaders };
};

export const holdsFor = (memo: KeyMemo, request: RequestParts): boolean => {
  const { type, url, baseURL, config } = request;
  const isSameAddress = memo.url === url && memo.type === type && memo.baseURL === baseURL;
  return (
    isSameAddress &&
    memo.params === config.params &&
    hasOnlyFlatParts(request) &&
    isStill(memo.flatParams, config.params as Fields) &&
    isStill(memo.flatHeaders, config.headers)
  );
};
