import type { Client } from '../core/send/client-types.ts';
import type { RequestError } from '../core/send/error.ts';
import { Method } from '../core/send/method.ts';
import { toResponded, type MethodConfig, type Params } from '../core/send/options.ts';
import { contentsOf, copy } from '../core/values/copy.ts';
import { hash } from '../core/values/hash.ts';
import { typeNameOf } from '../core/values/kinds.ts';
import { mergeHeaders, type HeadersInput } from '../core/wire/headers.ts';
import { isSafeVerb } from '../core/wire/request.ts';
import { parametersOf, parseRoute, tryToFill } from './route.ts';
import { isSchema } from './schema.ts';
import type { ApiDefaults, Endpoint, SchemasByStatus } from './types.ts';
import { checkError, checkRequest, checkResponse } from './validation.ts';

interface CallArgument extends MethodConfig {
  path?: object;
  query?: Params;
  body?: unknown;
}

/**
 * A method's key is made from what the call was given, since schemas run only when it is sent.
 * This is a digest of that input if it holds something that an ordinary key leaves out, such as a Set.
 */
const digestOfUnusual = (input: unknown, isUnusual: boolean): string | undefined => {
  try {
    const text = JSON.stringify(input, (_name, value: unknown) => {
      const type = typeNameOf(value);
      if (!/^(BigInt|Map|Set)$/.test(type)) return value;
      isUnusual = true;
      return [type, type === 'BigInt' ? `${value}` : contentsOf(value as object)];
    });
    return isUnusual ? hash(text) : undefined;
  } catch {
    // Circular, so it equals no other input.
    return `${Math.random()}`;
  }
};

/** Either would make a read of a write, to be cached and sent again. Only its own spec may do that. */
const NOT_FOR_WRITES = { cacheFor: undefined, hitSource: undefined };

/** Options on top of their defaults. One that is `undefined` counts as not given. */
const withDefaults = <Options extends object>(defaults: Options, given: object): Options =>
  Object.assign(defaults, Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)));

const checkErrorsOf = ({ config }: Method, errors: SchemasByStatus): void => {
  const responded = toResponded(config.responded);
  config.responded = {
    ...responded,
    async onError(error, method) {
      const checked = (await checkError(error as RequestError, errors)) as Error;
      const recovered = await responded.onError?.(checked, method);
      if (recovered === undefined) throw checked;
      return recovered;
    },
  };
};

/** The function that makes an endpoint's methods. */
export const createCall = (
  client: Client,
  name: string,
  { route, spec }: Endpoint,
  defaults: ApiDefaults,
): ((call?: CallArgument) => Method) => {
  const { type, template } = parseRoute(route);
  const { path: pathSchema, query: querySchema, body: bodySchema, response, ...own } = spec;
  const { errors: _errors, ...shared } = withDefaults(
    { ...defaults, ...(!isSafeVerb(type) && NOT_FOR_WRITES), name },
    own,
  );
  const errors = (defaults.errors ?? spec.errors) && { ...defaults.errors, ...spec.errors };
  const fixedHeaders = isSchema(spec.headers) ? undefined : (spec.headers as HeadersInput);
  const parameterCount = parametersOf(template).length;

  return ({ path, query, body, headers, transform, ...call } = {}) => {
    const url = tryToFill(template, path);
    const config = {
      ...withDefaults({ ...shared } as MethodConfig, { ...call, params: query }),
      headers: undefined,
      meta: (shared.meta ?? call.meta) && { ...defaults.meta, ...spec.meta, ...call.meta },
      plugins: [defaults, spec, call].flatMap(each => each.plugins ?? []),
    };
    const method = new Method(type, client, url ?? template, config, body);
    const settings = method.config;
    const given = copy({ path, query, headers });

    settings.ownHeaders = mergeHeaders(defaults.headers, fixedHeaders, headers);
    settings.headers = mergeHeaders(settings.headers, defaults.headers, fixedHeaders, headers);
    if (pathSchema || querySchema || bodySchema) {
      const isPathUnusual = !!pathSchema && (!url || Object.keys(path ?? {}).length > parameterCount);
      const digest = digestOfUnusual([path, query, body, settings.headers], isPathUnusual);
      if (digest) settings.key ??= `${type} ${method.baseURL}${method.url} ${digest}`;
    }
    settings.checkRequest = (outgoing, isExempt) => checkRequest(outgoing, template, spec, given, isExempt);
    // The schemas come first, so that `beforeRequest` and the plugins see what is really sent.
    settings.beforeRequest = async outgoing => {
      await outgoing.config.checkRequest?.(outgoing);
      await client.options.beforeRequest?.(outgoing);
    };
    settings.transform = async (decoded, responseHeaders, status) => {
      const details = { body: decoded, headers: responseHeaders, status };
      const data = response ? await checkResponse(response, method, details) : decoded;
      return transform ? transform(data, responseHeaders, status) : data;
    };
    if (errors) checkErrorsOf(method, errors);
    return method;
  };
};
