import type { Client } from '../../core/send/client-types.ts';
import { toMethodError } from '../../core/send/error.ts';
import type { Method } from '../../core/send/method.ts';
import type { MethodConfig, Params } from '../../core/send/options.ts';
import { hasFunction, isObject } from '../../core/values/kinds.ts';
import type { MethodType } from '../../core/wire/request.ts';
import { urlOf } from '../../core/wire/url.ts';
import { layeredMethod } from '../layers.ts';
import { fillPath } from '../path.ts';
import { adaptBody } from './body.ts';
import { readQueryStyle, splitQuery, type QueryStyle } from './query.ts';
import type { OpenApi, OpenApiDefaults } from './types.ts';

interface Options extends MethodConfig {
  queryStyle?: QueryStyle;
}

interface CallArgument extends Options {
  path?: object;
  query?: Params;
  body?: unknown;
}

const VERBS = ['Get', 'Head', 'Options', 'Post', 'Put', 'Patch', 'Delete'];

/** A render makes methods, and may not have all their values yet. So the fault is kept for the send, or the queue. */
const failing = (method: Method, fault: unknown): Method => {
  const fail = (outgoing: Method): never => {
    throw toMethodError(outgoing, fault);
  };
  Object.assign(method.config, { beforeRequest: fail, checkRequest: fail, cacheFor: null });
  return method;
};

const createVerb =
  (client: Client, type: MethodType, defaults: MethodConfig, sharedStyle: QueryStyle) =>
  (route: string, call: CallArgument = {}): Method => {
    const name = `${type} ${route}`;
    if (typeof route !== 'string') throw new TypeError(`openApi: ${type} needs a route, such as "/pet/{petId}".`);
    if (!isObject(call) || call.params)
      throw new TypeError(`${name}: give its parts as { path, query, headers, body }.`);
    const { path, query, body, queryStyle, ...config } = call;
    const styles = [readQueryStyle(queryStyle), sharedStyle];
    const methodFor = (url: string, params?: Params): Method =>
      layeredMethod(client, { type, url, body }, defaults, { name, params }, config);
    try {
      const { text, params } = splitQuery(query, styles, client.options);
      const method = methodFor(urlOf({ baseURL: '', url: fillPath(route, path) }, text), params);
      adaptBody(method);
      return method;
    } catch (fault) {
      // A bad option throws here again, as it does for any method.
      return failing(methodFor(route, query), fault);
    }
  };

/**
 * A client for the `paths` type that openapi-typescript generates from an OpenAPI document.
 * `Supplied` names the required headers that the client or the defaults send, so that no call has to.
 *
 * @example
 * const api = openApi<paths>(client);
 * const getPet = (petId: number) => api.Get('/pet/{petId}', { path: { petId }, hitSource: 'PUT /pet' });
 */
export const openApi = <Paths extends object, Supplied extends string = never>(
  client: Client,
  defaults: OpenApiDefaults<Paths> = {},
): OpenApi<Paths, Supplied> => {
  if (!hasFunction(client, 'Request')) throw new TypeError('openApi needs a client, as createClient gives.');
  if (!isObject(defaults)) throw new TypeError('openApi: the defaults must be an object.');
  const { queryStyle, ...config }: Options = defaults;
  const style = readQueryStyle(queryStyle);
  const verbs = VERBS.map(verb => [verb, createVerb(client, verb.toUpperCase() as MethodType, config, style)]);
  return Object.fromEntries(verbs);
};
