import type { Policy } from '../cache/policy.ts';
import { copy } from '../values/copy.ts';
import { isPlain, type Fields } from '../values/kinds.ts';
import { readOptions } from '../values/options.ts';
import { bringsItsType, isOpaque } from '../wire/body.ts';
import { mergeHeaders } from '../wire/headers.ts';
import { isStreamed } from '../wire/read-body.ts';
import type { MethodType } from '../wire/request.ts';
import { mergeParams } from '../wire/url.ts';
import type { Method } from './method.ts';
import { METHOD_RULES } from './option-rules.ts';
import type { CacheFor, CachePolicy, ClientSettings, MethodSettings } from './options.ts';
import { withoutReplaced } from './plugin.ts';

const DEFAULT_LIFETIME = 300_000;

/** Checks a method's config, and puts it on top of the client's options. Its `cacheFor` is still its own alone. */
export const settingsFor = (type: string, options: ClientSettings, config: unknown, body: unknown): MethodSettings => {
  // Inherited, which is far cheaper than a copy.
  const settings: MethodSettings = Object.create(options);
  settings.cacheFor = undefined;
  if (config) readOptions(type, options.trustsOptions ? {} : METHOD_RULES, config, settings);
  // Now each of these is the method's own if it has one, and else still the client's.
  const { headers, params, plugins } = settings;
  if (headers !== options.headers) settings.ownHeaders = headers;
  // A client's content type is meant for JSON, not for a body that brings its own.
  settings.headers =
    headers || options.headers
      ? mergeHeaders(options.headers, bringsItsType(body) && { 'Content-Type': null }, settings.ownHeaders)
      : {};
  if (options.params) settings.clientParams = options.params;
  settings.params =
    (params && copy(mergeParams(options.params, params) as Fields)) || copy(options.params as Fields) || {};
  settings.plugins =
    plugins.length + options.plugins.length === 0
      ? []
      : withoutReplaced(plugins === options.plugins ? plugins : options.plugins.concat(plugins));
  return settings;
};

export const cacheForVerb = (type: MethodType, { cacheFor }: ClientSettings): CacheFor | undefined => {
  if (cacheFor === null) return null;
  if (cacheFor && type in cacheFor) return cacheFor[type];
  return type === 'GET' ? {} : undefined;
};

/** Whether a second caller could use an answer to this method at all. */
export const isRepeatable = ({ data, config }: Method): boolean => !isOpaque(data) && !isStreamed(config);

/** How a method's answers are cached, if they are. */
export const policyOf = (method: Method): Policy | undefined => {
  const { cacheFor, l1Cache } = method.config;
  const given: CachePolicy = isPlain(cacheFor) ? cacheFor : { expire: (cacheFor as CachePolicy['expire']) ?? null };
  const { mode, tag, staleFor = 0, expire = DEFAULT_LIFETIME } = given;
  if (Number(expire) <= 0 || !isRepeatable(method)) return undefined;
  return {
    mode,
    tag,
    staleFor,
    expire: typeof expire === 'function' ? level => expire({ method, mode: level }) : expire,
    usesOwnL1: Boolean(l1Cache),
  };
};
