import type { Client } from '../core/send/client-types.ts';
import { Method } from '../core/send/method.ts';
import type { MethodConfig } from '../core/send/options.ts';
import { bringsItsType } from '../core/wire/body.ts';
import { headerIn, mergeHeaders } from '../core/wire/headers.ts';
import { readMediaType } from '../core/wire/media-type.ts';
import { isSafeVerb, type MethodType } from '../core/wire/request.ts';

/** Either would make a read of a write, to be cached and sent again. Only its own config may do that. */
const NOT_FOR_WRITES = { cacheFor: undefined, hitSource: undefined };

/** An option that is `undefined` counts as not given. */
const givenIn = (layer: MethodConfig): [string, unknown][] =>
  Object.entries(layer).filter(([, value]) => value !== undefined);

const NO_TYPE = { 'Content-Type': null };

/** A JSON type in an API's defaults is meant for its objects. A Blob with no type may well hold JSON. */
const hidesTypeOf = (body: unknown, { headers }: MethodConfig): boolean =>
  bringsItsType(body) &&
  (body as Blob).type !== '' &&
  readMediaType(headerIn(mergeHeaders(headers), 'content-type')).essence.endsWith('json');

/** A method whose config is each layer on top of the one before. Their headers, `meta` and plugins are merged. */
export const layeredMethod = (
  client: Client,
  { type, url, body }: { type: MethodType; url: string; body: unknown },
  defaults: MethodConfig,
  ...own: MethodConfig[]
): Method => {
  const layers = [isSafeVerb(type) ? defaults : { ...defaults, ...NOT_FOR_WRITES }, ...own];
  const config: MethodConfig = Object.fromEntries(layers.flatMap(givenIn));
  config.meta &&= Object.assign({}, ...layers.map(layer => layer.meta));
  config.plugins = layers.flatMap(layer => layer.plugins ?? []);
  const method = new Method(type, client, url, config, body);
  // A client made by `createAlova` passes over a method's own.
  method.baseURL = method.config.baseURL;
  // Not merged beforehand, which would lose a `null` that takes one of the client's away.
  const headers = [defaults.headers, hidesTypeOf(body, defaults) && NO_TYPE, ...own.map(layer => layer.headers)];
  method.config.ownHeaders = mergeHeaders(...headers);
  method.config.headers = mergeHeaders(method.config.headers, ...headers);
  return method;
};
