import { adapterFetch } from '../adapters/request/fetch.ts';
import { isAbort, type RequestError } from '../core/send/error.ts';
import type { Method } from '../core/send/method.ts';
import type { Plugin } from '../core/send/plugin.ts';
import type { RequestAdapter, Transfer } from '../core/send/request-adapter.ts';
import { isRepeatable } from '../core/send/settings.ts';
import { variantOf } from '../core/send/variant.ts';
import { copy } from '../core/values/copy.ts';
import { isPlain } from '../core/values/kinds.ts';
import { isJsonBody, toJson } from '../core/wire/body.ts';
import { buildRequest, type RequestElements } from '../core/wire/request.ts';
import { queryAtOnce } from '../core/wire/url.ts';
import { hideClientOptions } from './adapter-options.ts';
import { answerOptionsOf } from './answer.ts';
import { askCacheController, expireAtOnce, logCacheHit } from './cache.ts';
import { translateConfig } from './method.ts';
import { alovaUrlOf } from './params.ts';
import { sendByFetch } from './send-by-fetch.ts';
import { settleSend } from './sends.ts';
import { shareTransfer } from './share.ts';
import { noteAnswer, noteFailure } from './snapshots.ts';
import type { AlovaElements, AlovaMethod } from './types.ts';

/** Whether it is one that `adapterFetch` of the main entry made. A mark on it would be in every bundle. */
const isPlainFetch = (adapter: RequestAdapter): adapter is RequestAdapter<Response> =>
  `${adapter}` === `${adapterFetch()}`;

/** Whether the core would refuse the body, as it does an object with a file in it, of which axios makes a form. */
const isBeyondJson = (data: unknown): boolean => {
  try {
    if (isJsonBody(data)) toJson(data);
    return false;
  } catch {
    return true;
  }
};

/** The request as alova would hand it to an adapter, with whatever a middleware has changed since it was built. */
const elementsOf = (method: Method, built: RequestElements, request: RequestElements): AlovaElements => {
  const headers = { ...method.config.headers };
  for (const name in { ...built.headers, ...request.headers })
    if (request.headers[name] !== built.headers[name]) headers[name] = request.headers[name]!;
  return {
    url: request.url === built.url ? alovaUrlOf(method) : request.url,
    type: request.type,
    headers,
    data: request.data === built.data ? method.data : request.data,
  };
};

/**
 * Sets one send's copy up so that the core does what alova would. The core has read these settings by the time it
 * calls the adapter, so the app's own are put back then, and adapters and `responded` see the method they expect.
 */
const takeOver = (method: AlovaMethod): void => {
  const { data, config } = method;
  const { timeout, shareRequest, responded, transform, adapterParamsSerializer } = config;
  const adapter = config.requestAdapter as RequestAdapter;
  const own = { timeout, shareRequest, responded, transform, requestAdapter: adapter };
  const hasOddBody = isBeyondJson(data);
  const isShared = shareRequest === true && !hasOddBody && isRepeatable(method);
  // It is for the request as alova would build it.
  const { forward } = method;
  method.forward = undefined;
  let built: RequestElements | undefined;
  let transfer: Transfer | undefined;

  const requestAdapter: RequestAdapter = request => {
    built ??= config.plugins.some(plugin => plugin.middleware)
      ? buildRequest(method, queryAtOnce(config) ?? '')
      : request;
    Object.assign(config, own, { paramsSerializer: adapterParamsSerializer });
    method.data = data;
    hideClientOptions(method);
    const given = elementsOf(method, built, request);
    const elements = forward?.(given) ?? given;
    const start = () => (isPlainFetch(adapter) ? sendByFetch(adapter, elements, method) : adapter(elements, method));
    return (transfer = isShared ? shareTransfer(method, variantOf(method, request.headers), start) : start());
  };

  const onAccepted = (): void => {
    if (config.lastAnswered) config.lastAnswered.abort = () => transfer?.abort();
  };

  // alova caches no answer that is falsy.
  const onEmpty = (): void => expireAtOnce(method);

  Object.assign(config, answerOptionsOf(method, { onAccepted, onEmpty }), {
    requestAdapter,
    // The adapter keeps the time, and fails with its own error.
    timeout: undefined,
    shareRequest: shareRequest === 'cancel' && shareRequest,
  });
  if (hasOddBody) {
    // The key cannot tell two such bodies apart.
    config.cacheFor = 0;
    method.data = new Blob();
  }
};

/** In alova, a send shares its `meta` with the app's method, so a note that is left in it can be read afterwards. */
const handBackMeta = ({ meta, original }: Method): void => {
  const own = original?.meta;
  if (!isPlain(own) || !isPlain(meta)) return;
  for (const name in meta) Reflect.set(own, name, copy(meta[name], own[name]));
};

/** As the platform does, where the core would refuse the line break that ends a token read from a file. */
const trimHeaders = ({ config: { headers } }: AlovaMethod): void => {
  for (const [name, value] of Object.entries(headers)) if (typeof value === 'string') headers[name] = value.trim();
};

/** What an app knows an abort by, with axios: `axios.isCancel(error)`, or the code. */
const AXIOS_CANCEL = { __CANCEL__: true, code: 'ERR_CANCELED' };

export const alovaPlugin: Plugin = {
  name: 'alova',
  async onRequest(outgoing: AlovaMethod) {
    // One made by `new Method()` has not been through this.
    translateConfig(outgoing);
    trimHeaders(outgoing);
    // The adapters for axios and XHR make a header of it, which the core never sees.
    if (outgoing.config.auth) outgoing.keyProof += JSON.stringify(outgoing.config.auth);
    if (outgoing.config.cacheController) await askCacheController(outgoing);
    takeOver(outgoing);
  },
  onSuccess({ data, fromCache }, outgoing) {
    outgoing.fromCache = fromCache;
    handBackMeta(outgoing);
    noteAnswer(outgoing.original ?? outgoing);
    settleSend(outgoing, { data });
    return fromCache && logCacheHit(data, outgoing);
  },
  onError(error, outgoing) {
    if (isAbort(error)) Object.assign(error as RequestError, AXIOS_CANCEL);
    handBackMeta(outgoing);
    noteFailure(outgoing.original ?? outgoing);
    settleSend(outgoing, { error });
  },
};
