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
import { writeQuery } from '../wire/query.ts';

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

export const isVerb = (name: string): boolean => name === name.toUpperCase();

export const CACHE_FOR: Rule = {
  expected: 'a number of ms, a Date or a policy',
  read: value => {
    if (!isPlain(value)) return orFunction(EXPIRY).read(value);
    return Object.keys(value).some(isVerb) ? undefined : POLICY.read(value);
  },
  canBeOff: true,
};

const VARY: Rule = {
  expected: 'an array of header names or a RegExp',
  read(value) {
    if (value instanceof RegExp) return value;
    const names = typeof value === 'string' ? value.trim().split(/\s*,\s*/) : listOf(TEXT).read(value);
    // Each name is a pattern too, and one that starts with a star is none.
    return Array.isArray(names) && names.every(name => /^[^*+?]/.test(name)) ? names : undefined;
  },
};

const PLUGINS: Rule = {
  expected: 'an array of plugins. Call each factory, as in [retry()]',
  read(value) {
    // As in `[isDevelopment && logger()]`.
    const plugins: unknown[] = (value instanceof Set ? [...value] : [value]).flat(2).filter(Boolean);
    return plugins.every(plugin => isObject(plugin) && !isThenable(plugin)) ? plugins : undefined;
  },
};

const isListOfPairs = (value: unknown): value is [string, string][] =>
  Array.isArray(value) && value.every(pair => Array.isArray(pair) && pair.length === 2);

const HEADERS = rule(
  'an object, a Headers or an array of pairs',
  value => isObject(value) && !isThenable(value) && (!Array.isArray(value) || isListOfPairs(value)),
);

export const PARAMS: Rule = {
  expected: 'an object, a string, URLSearchParams or an array of pairs',
  read(value) {
    if (!Array.isArray(value)) return isObject(value) || typeof value === 'string' ? value : undefined;
    const isPrimitive = (part: unknown): boolean => /string|number|boolean|bigint/.test(typeof part);
    return isListOfPairs(value) && value.flat().every(isPrimitive) ? writeQuery(value) : undefined;
  },
};

const isHitSource = (source: unknown): boolean =>
  typeof source === 'string' || source instanceof RegExp || (isObject(source) && 'key' in source);

const HIT_SOURCE: Rule = {
  expected: 'a name, a RegExp, a method or an array of these',
  read(value) {
    if (!Array.isArray(value)) return isHitSource(value) ? value : undefined;
    const sources = value.filter(source => source !== false && source !== '');
    return sources.every(isHitSource) ? sources : undefined;
  },
};

/** For what a method can set for itself, and a client for all its methods. */
export const REQUEST_RULES: Rules = {
  baseURL: TEXT,
  headers: HEADERS,
  params: PARAMS,
  bodySerializer: orOff(FUNCTION),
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
  name: TEXT,
  key: { ...TEXT, read: value => (value === '' ? null : TEXT.read(value)) },
  meta: ANYTHING,
  signal: SIGNAL,
  cacheFor: CACHE_FOR,
  hitSource: HIT_SOURCE,
  transform: FUNCTION,
};
