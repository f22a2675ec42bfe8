import type { Client } from '../core/send/client-types.ts';
import type { RequestError } from '../core/send/error.ts';
import type { Method } from '../core/send/method.ts';
import { toResponded, type MethodConfig, type Params } from '../core/send/options.ts';
import { contentsOf, copy } from '../core/values/copy.ts';
import { hash } from '../core/values/hash.ts';
import { typeNameOf } from '../core/values/kinds.ts';
import { mergeHeaders, type HeadersInput } from '../core/wire/headers.ts';
import { layeredMethod } from './layers.ts';
import { parametersOf } from './path.ts';
import { fillRoute, parseRoute, type ParsedRoute } from './route.ts';
import { checkSchemas, isSchema, type ResponseSchema, type SchemasByStatus } from './schema.ts';
import type { ApiDefaults, Endpoint, EndpointSpec } from './types.ts';
import { checkError, checkRequest, checkResponse, type RequestSchemas } from './validation.ts';

interface CallArgument extends MethodConfig {
  path?: object;
  query?: Params;
  body?: unknown;
  response?: ResponseSchema;
}

/** The URL, unless the parameters are unfit. Making a method does not throw for that: sending it does. */
const tryToFill = (route: ParsedRoute, path: unknown): string | undefined => {
  try {
    return fillRoute(route, path);
  } catch {
    return undefined;
  }
};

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

/** The method config in a spec, without its schemas. */
const configIn = (spec: EndpointSpec): MethodConfig => {
  const { path: _path, query: _query, body: _body, response: _response, errors: _errors, headers, ...config } = spec;
  return { ...config, headers: isSchema(headers) ? undefined : (headers as HeadersInput) };
};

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
  { route: text, spec }: Endpoint,
  defaults: ApiDefaults,
): ((call?: CallArgument) => Method) => {
  const route = parseRoute(text);
  const parameters = parametersOf(route.template);
  const shared = { ...configIn(defaults), name };
  const own = configIn(spec);
  const usualType = own.responseType ?? shared.responseType ?? client.options.responseType;
  const errors = (defaults.errors ?? spec.errors) && { ...defaults.errors, ...spec.errors };
  const schemas: RequestSchemas = {
    path: [spec.path].filter(isSchema),
    query: [spec.query].filter(isSchema),
    headers: [defaults.headers, spec.headers].filter(isSchema),
    body: [spec.body].filter(isSchema),
  };

  return ({ path, query, body, response: ownResponse, transform, ...call } = {}) => {
    checkSchemas(name, { response: ownResponse });
    if (isSchema(call.headers)) throw new TypeError(`${name}: a schema for the headers belongs on the endpoint.`);
    const url = tryToFill(route, path);
    const request = { type: route.type, url: url ?? route.path, body };
    const method = layeredMethod(client, request, shared, own, { ...call, params: query });
    const settings = method.config;
    // The defaults' schema sees the endpoint's fixed headers too, or its own defaults would replace them.
    const headers = own.headers ? Object.assign(mergeHeaders(own.headers), call.headers) : call.headers;
    const given = copy({ path, query, headers });

    // No key tells one schema from another, and a render may make its schema anew. So the answer is for this method alone.
    if (ownResponse && !settings.key) settings.hasOwnShape = true;
    if (spec.path || spec.query || spec.body) {
      const isPathUnusual = !!spec.path && (!url || Object.keys(path ?? {}).some(field => !parameters.includes(field)));
      const digest = digestOfUnusual([path, query, body, settings.headers], isPathUnusual);
      if (digest) settings.key ??= `${route.type} ${method.baseURL}${method.url} ${digest}`;
    }
    settings.checkRequest = (outgoing, isExempt) => checkRequest(outgoing, route, schemas, given, isExempt);
    // The schemas come first, so that `beforeRequest` and the plugins see what is really sent.
    settings.beforeRequest = async outgoing => {
      await outgoing.config.checkRequest?.(outgoing);
      await client.options.beforeRequest?.(outgoing);
    };

    // The endpoint's schema is for the body as the endpoint decodes it.
    const isDecodedAsUsual = [usualType, 'json'].includes(settings.responseType ?? usualType);
    const response = ownResponse || (isDecodedAsUsual && spec.response);
    settings.transform = async (decoded, responseHeaders, status) => {
      const details = { body: decoded, headers: responseHeaders, status };
      const data = response ? await checkResponse(response, method, details) : decoded;
      return transform ? transform(data, responseHeaders, status) : data;
    };
    if (errors) checkErrorsOf(method, errors);
    return method;
  };
};
