import { isObject, isPlain, isThenable } from '../values/kinds.ts';
import {
  ANYTHING,
  COUNT,
  FLAG,
  FUNCTION,
  ID,
  listOf,
  nested,
  oneOf,
  orFunction,
  orOff,
  rule,
  SIGNAL,
  TEXT,
  TIME,
  toNumber,
  type Rule,
  type Rules,
} from '../values/options.ts';

const EXPIRY: Rule = {
  expected: 'a number of ms or a Date',
  read(value) {
    if (value instanceof Date) return Number.isNaN(value.getTime()) ? undefined : value;
    return Number.isNaN(toNumber(value)) ? undefined : toNumber(value);
  },
};

const POLICY = nested('cacheFor', {
  mode: oneOf('memory', 'restore'),
  expire: orOff(orFunction(EXPIRY)),
  tag: ID,
  staleFor: TIME,
});

export const CACHE_FOR: Rule = {
  expected: 'a number of ms, a Date or a policy',
  read: value => (isPlain(value) ? POLICY : orFunction(EXPIRY)).read(value),
  canBeOff: true,
};

const VARY: Rule = {
  expected: 'an array of names or a RegExp',
  read: value => (typeof value === 'string' || value instanceof RegExp ? RegExp(value) : listOf(TEXT).read(value)),
};

const PLUGINS: Rule = {
  expected: 'an array of plugins. Call each factory, as in [retry()]',
  read(value) {
    // As in `[isDevelopment && logger()]`.
    const plugins: unknown[] = [value].flat(2).filter(Boolean);
    return plugins.every(plugin => isObject(plugin) && !isThenable(plugin)) ? plugins : undefined;
  },
};

const isListOfPairs = (value: unknown): value is [string, string][] =>
  Array.isArray(value) && value.every(pair => Array.isArray(pair) && pair.length === 2);

const HEADERS = rule(
  'an object, a Headers or an array of pairs',
  value => isObject(value) && !isThenable(value) && (!Array.isArray(value) || isListOfPairs(value)),
);

const PARAMS: Rule = {
  expected: 'an object, a string, URLSearchParams or an array of pairs',
  read(value) {
    if (!Array.isArray(value)) return isObject(value) || typeof value === 'string' ? value : undefined;
    const isPrimitive = (part: unknown): boolean => /string|number|boolean|bigint/.test(typeof part);
    return isListOfPairs(value) && value.flat().every(isPrimitive) ? new URLSearchParams(value) : undefined;
  },
};

const isHitSource = (source: unknown): boolean =>
  typeof source === 'string' || source instanceof RegExp || (isObject(source) && 'key' in source);

const HIT_SOURCE: Rule = {
  expected: 'a name, a RegExp, a method or an array of these',
  read(value) {
    if (!Array.isArray(value)) return isHitSource(value) ? value : undefined;
    const sources = value.filter(source => source !== false);
    return sources.every(isHitSource) ? sources : undefined;
  },
};

/** For what a method can set for itself, and a client for all its methods. */
export const REQUEST_RULES: Rules = {
  headers: HEADERS,
  timeout: orOff(TIME),
  shareRequest: oneOf(true, false, 'cancel'),
  vary: VARY,
  copy: FLAG,
  responseType: orOff(oneOf('json', 'text', 'blob', 'arrayBuffer', 'formData', 'stream', 'response')),
  responseParser: orOff(FUNCTION),
  maxResponseBytes: COUNT,
  plugins: PLUGINS,
  credentials: ANYTHING,
};

export const METHOD_RULES: Rules = {
  ...REQUEST_RULES,
  params: PARAMS,
  name: TEXT,
  key: TEXT,
  meta: ANYTHING,
  signal: SIGNAL,
  cacheFor: CACHE_FOR,
  hitSource: HIT_SOURCE,
  transform: FUNCTION,
};
