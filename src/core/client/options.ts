import { CACHE_FOR, isVerb, PARAMS, REQUEST_RULES } from '../send/option-rules.ts';
import type { ClientSettings } from '../send/options.ts';
import { hasFunction, isPlain } from '../values/kinds.ts';
import {
  COUNT,
  FLAG,
  FUNCTION,
  ID,
  listOf,
  nested,
  orFunction,
  orOff,
  readOptions,
  rule,
  TEXT,
  TIME,
  type Rule,
  type Rules,
} from '../values/options.ts';
import { toFields } from '../wire/url.ts';

export const STORE = rule(
  'a store with get, set and remove. Wrap web storage in webStorage()',
  store =>
    ['get', 'set'].every(name => hasFunction(store, name)) &&
    ['remove', 'delete'].some(name => hasFunction(store, name)),
);

const CACHE_FOR_BY_VERB: Rule = {
  expected: 'a setting for each verb, as in { GET: 60_000 }',
  read(value) {
    if (value === 0 || value === false) return null;
    const byVerb = isPlain(value) ? value : { GET: value };
    const verbs = Object.keys(byVerb);
    if (!verbs.every(isVerb)) return undefined;
    const rules = Object.fromEntries(verbs.map(verb => [verb, CACHE_FOR]));
    // A verb that is given as `undefined` is not cached.
    return readOptions('cacheFor', rules, byVerb, { ...byVerb });
  },
  canBeOff: true,
};

export const CLIENT_RULES: Rules = {
  ...REQUEST_RULES,
  // As an object, so that a method's params stay one for `paramsSerializer` and `beforeRequest`.
  params: { ...PARAMS, read: value => toFields(PARAMS.read(value)) },
  id: ID,
  cacheFor: CACHE_FOR_BY_VERB,
  identity: FUNCTION,
  ignoreParams: listOf(TEXT),
  live: FLAG,
  maxEntries: COUNT,
  snapshots: COUNT,
  l1Cache: STORE,
  l2Cache: orOff(STORE),
  storeTimeout: TIME,
  onCacheError: FUNCTION,
  requestAdapter: FUNCTION,
  beforeRequest: FUNCTION,
  responded: orFunction(nested('responded', { onSuccess: FUNCTION, onError: FUNCTION, onComplete: FUNCTION })),
  paramsSerializer: FUNCTION,
  ssr: FLAG,
  origins: listOf(TEXT),
  key: rule('left to each method, or all would share one entry', () => false),
};

/** The defaults that lie outside the core. */
export type Platform = Pick<ClientSettings, 'requestAdapter' | 'l2Cache'>;

export const readClientOptions = (options: unknown, platform: Platform): ClientSettings =>
  readOptions<ClientSettings>('createClient', CLIENT_RULES, options, {
    baseURL: '',
    maxEntries: 1000,
    storeTimeout: 500,
    maxResponseBytes: 2 ** 27,
    vary: /authorization|cookie|token|api.?key|accept-language/,
    plugins: [],
    ssr: typeof window === 'undefined',
    ...platform,
  });
