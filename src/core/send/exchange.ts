import { whenReady, type Awaitable } from '../values/callbacks.ts';
import { isThenable } from '../values/kinds.ts';
import { isJsonBody } from '../wire/body.ts';
import { decodeResponse } from '../wire/decode.ts';
import { buildRequest, type RequestElements } from '../wire/request.ts';
import { queryOf } from '../wire/url.ts';
import { RequestError, toMethodError } from './error.ts';
import type { Method } from './method.ts';
import { toResponded, type Responded } from './options.ts';
import { tellPlugins, type PluginRequest } from './plugin.ts';
import type { Answer } from './reply.ts';
import { asResponse, isRefusal, type Transport } from './transport.ts';

/** What came back, before the cache has had a look at it. */
export type Received = Pick<Answer, 'data' | 'status' | 'headers' | 'recovered'>;

/** Who an exchange works for. */
export interface Requester {
  /** Sees the request as it was built, before any middleware. */
  built(request: PluginRequest): void;
  /** The server has taken the request, whatever becomes of its answer. */
  accepted(response?: Response): void;
  /** Whether anybody still waits for the answer. */
  readonly isWanted: boolean;
}

/** The request as it goes on the wire. It is a promise only if one of the app's own serializers gives one. */
export const elementsOf = (method: Method): Awaitable<RequestElements> => {
  const { data, config } = method;
  return whenReady(queryOf(config), query =>
    whenReady(isJsonBody(data) ? config.bodySerializer?.(data, method) : undefined, body =>
      buildRequest(method, query, body),
    ),
  );
};

const throughMiddleware = (request: PluginRequest, transport: Transport, isReadByApp: boolean): Promise<unknown> => {
  const { method } = request;
  const wrappers = method.config.plugins.filter(plugin => plugin.middleware);
  // Middleware must see a body that stalls or breaks as a failed attempt, and `responded` reports no progress.
  const readsAhead = wrappers.length > 0 || (isReadByApp && method.listeners !== undefined);
  if (wrappers.length > 0) request.signal = transport.signal;

  const from = async (index: number, current: PluginRequest): Promise<Response> => {
    const wrapper = wrappers[index];
    if (!wrapper?.middleware) return transport.attempt(current, readsAhead) as Promise<Response>;
    return wrapper.middleware(current, (changed = current) => from(index + 1, changed));
  };
  return from(0, request);
};

/** Takes a request over the network: middleware, adapter, decoding and `transform`. */
export const exchange = async (method: Method, transport: Transport, requester: Requester): Promise<Received> => {
  const { transform, timeout } = method.config;
  const { onSuccess, onError } = toResponded(method.config.responded) as Responded<unknown>;
  const received: Received = {};
  try {
    const elements = elementsOf(method);
    const request = { method, timeout, ...(isThenable(elements) ? await elements : elements) } as PluginRequest;
    requester.built(request);
    const raw = await throughMiddleware(request, transport, Boolean(onSuccess));
    const response = asResponse(raw);
    if (!response || !isRefusal(response, method)) requester.accepted(response);
    tellPlugins(method, plugin => plugin.onResponse?.(raw as Response, method));
    received.status = response?.status;
    received.headers = response?.headers ?? ((await transport.headers()) as Headers);
    if (onSuccess) received.data = await transport.interruptible(onSuccess(raw, method));
    else if (response)
      received.data = await transport.interruptible(decodeResponse(response, method.config, transport.reportRead));
    else received.data = raw;
  } catch (cause) {
    const error = toMethodError(method, cause);
    // In Firefox, giving up a body does not close a connection that has gone quiet.
    if (error instanceof RequestError && error.kind === 'decode') transport.hangUp();
    if (error instanceof RequestError && requester.isWanted) received.data = await onError?.(error, method);
    if (received.data === undefined) throw error;
    received.recovered = true;
  } finally {
    transport.stopClock();
  }
  if (transform) received.data = await transform(received.data, received.headers as Headers, received.status);
  return received;
};
