import type { Client } from '../core/send/client-types.ts';
import { RequestError, toMethodError } from '../core/send/error.ts';
import { elementsOf } from '../core/send/exchange.ts';
import { copyMethod, Method } from '../core/send/method.ts';
import type { MethodConfig, MethodSettings } from '../core/send/options.ts';
import { copyForSending } from '../core/send/prepare.ts';
import { contentsOf, copy } from '../core/values/copy.ts';
import { isObject, typeNameOf } from '../core/values/kinds.ts';
import { isJsonBody, isOpaque, isStream, toJson } from '../core/wire/body.ts';
import { headerIn, mergeHeaders } from '../core/wire/headers.ts';
import { readMediaType } from '../core/wire/media-type.ts';
import { readQuery } from '../core/wire/query.ts';
import type { MethodType } from '../core/wire/request.ts';
import { isCredentialHeader } from '../credentials/mask.ts';
import { ownHeadersOf, ownParamsOf } from '../credentials/own-parts.ts';
import { fill, fillText, mapLeaves, writesAwaitedBy, type Values } from './placeholders.ts';

/** A request as plain data. */
export interface StoredRequest {
  type: MethodType;
  url: string;
  /** Missing if it is the client's. */
  baseURL?: string;
  params: object | string;
  /** For a form, its fields as pairs. */
  body: unknown;
  form?: 'FormData' | 'URLSearchParams';
  headers: Record<string, string>;
  config: MethodConfig;
}

/** Options that the core does not know: those that may be stored, and those that may only be lent. */
export interface AdapterOptions {
  stored: object;
  lent: object;
  /** Whether the base URL is stored even if it is the client's. */
  pinsBaseURL?: boolean;
}

/** The options that are plain data, and that matter to a write. */
const STORED_OPTIONS = [
  'name',
  'key',
  'meta',
  'timeout',
  'responseType',
  'cache',
  'credentials',
  'keepalive',
  'mode',
  'redirect',
  'referrerPolicy',
] as const;

/** As the server would get it, which is also all that a store is sure to keep. */
const asJson = (value: unknown): unknown => (isObject(value) && !isOpaque(value) ? JSON.parse(toJson(value)) : value);

const asStorable = (data: unknown, { isStorable }: MethodSettings): unknown =>
  mapLeaves(data, leaf => (leaf instanceof Date || (isObject(leaf) && isStorable?.(leaf)) ? leaf : asJson(leaf)));

const bodyOf = ({ data, config }: Method): Pick<StoredRequest, 'body' | 'form'> => {
  const type = typeNameOf(data);
  if (type === 'FormData' || type === 'URLSearchParams') return { form: type, body: contentsOf(data as FormData) };
  return { body: config.hasOwnEncoding ? asStorable(data, config) : asJson(data) };
};

/** The parts of a method that may hold placeholders, as plain data. */
const partsOf = (method: Method): StoredRequest => {
  const { type, url, config } = method;
  const params = config.params instanceof URLSearchParams ? `${config.params}` : config.params;
  return { type, url, params, ...bodyOf(method), headers: config.headers, config: {} };
};

const toData = ({ body, form }: Pick<StoredRequest, 'body' | 'form'>): unknown => {
  if (!form) return body;
  const fields = new globalThis[form]();
  for (const field of body as [string, string][]) fields.append(...field);
  return fields;
};

/** Puts the body as it is sent in the place of one that could not be stored or written later. */
const encodeBody = async (method: Method): Promise<void> => {
  const { config } = method;
  const { data, headers } = await elementsOf(method);
  if (!isJsonBody(method.data)) return;
  // A serializer will not be there after a reload, and an object that holds files is no JSON.
  if (config.bodySerializer || typeof data !== 'string') {
    method.data = data;
    config.headers = headers;
  } else if (readMediaType(headerIn(headers, 'content-type')).essence.endsWith('urlencoded')) {
    // A form may hold what JSON cannot. As fields, so that a placeholder's value is escaped.
    method.data = toData({ form: 'URLSearchParams', body: readQuery(data) });
    config.headers = headers;
  }
};

/** Throws for a request that could never be sent. */
export const toStoredRequest = async (given: Method, adapterOptions?: AdapterOptions): Promise<StoredRequest> => {
  const method = copyForSending(given);
  // An endpoint's schemas will not be there after a reload. A placeholder is a string, whatever they want.
  await method.config.checkRequest?.(method, value => writesAwaitedBy(value).length > 0);
  const { config } = method;
  if (isStream(method.data)) {
    throw new RequestError('request', method, 'a stream can be sent only once, so it cannot be queued. Send a Blob');
  }
  try {
    if (!config.hasOwnEncoding) await encodeBody(method);
  } catch (error) {
    throw toMethodError(method, error);
  }
  config.meta = method.meta ?? config.meta;
  const hasOwnBase = adapterOptions?.pinsBaseURL || method.baseURL !== method.client.options.baseURL;
  // The key that the copy has kept spells out the client's params, which may be credentials.
  if (method.client.options.params) config.key = given.config.key;
  return {
    ...partsOf(method),
    ...(hasOwnBase && { baseURL: method.baseURL }),
    ...(method.client.options.params && { params: ownParamsOf(method) as StoredRequest['params'] }),
    headers: ownHeadersOf(method, name => !isCredentialHeader(name, method)),
    config: copy({
      ...adapterOptions?.stored,
      ...Object.fromEntries(STORED_OPTIONS.flatMap(name => (config[name] === undefined ? [] : [[name, config[name]]]))),
    }),
  };
};

export const fillRequest = (request: StoredRequest, values?: Values): StoredRequest => {
  const { url, params, headers } = request;
  return {
    ...fill(request, values),
    url: fillText(url, values, encodeURIComponent),
    params: typeof params === 'string' ? fillText(params, values, encodeURIComponent) : fill(params, values),
    headers: mergeHeaders(fill(headers, values)),
  };
};

/** What a store cannot keep of a method, which the page that queued it lends to each attempt. */
export interface Loan {
  credentials: Record<string, string>;
  config?: Partial<MethodSettings>;
  /** @internal */
  fields?: Pick<Method, 'listeners' | 'isRead'>;
}

export const loanOf = (method: Method, adapterOptions?: AdapterOptions): Loan => {
  const { transform, responded, responseParser, plugins, hitSource, cacheFor } = method.config;
  return {
    credentials: ownHeadersOf(method, name => isCredentialHeader(name, method)),
    config: { ...adapterOptions?.lent, transform, responded, responseParser, plugins, hitSource, cacheFor },
    fields: { listeners: method.listeners, isRead: method.isRead },
  };
};

export const toMethod = (client: Client, request: StoredRequest, loan?: Loan): Method => {
  const { type, url, baseURL, params, config } = request;
  const headers = mergeHeaders(request.headers, loan?.credentials);
  const method = new Method(type, client, url, { meta: config.meta, baseURL, params, headers }, toData(request));
  // A client made by `createAlova` passes over a method's own.
  method.baseURL = method.config.baseURL;
  // Unchecked, since an earlier release may have stored what this one refuses. Sending it reports that.
  Object.assign(method.config, config, loan?.config);
  return Object.assign(method, loan?.fields);
};

/** A method that holds no placeholder, or else a copy with real values in place of those that have one. */
export const fillMethod = (method: Method): Method => {
  if (!holdsPlaceholders(method)) return method;
  const filled = copyMethod(method);
  const { url, params, headers, body } = fillRequest(partsOf(method));
  Object.assign(filled.config, { params, headers });
  return Object.assign(filled, { url, data: toData({ ...partsOf(method), body }) });
};

export const holdsPlaceholders = (method: Method): boolean => {
  try {
    return writesAwaitedBy(partsOf(method)).length > 0;
  } catch {
    // Its body is no JSON, which `beforeRequest` mends or sending reports.
    return false;
  }
};
