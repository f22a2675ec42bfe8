import { RequestError, toRequestError } from './error.ts';
import type { Answer, Flight } from './flight.ts';
import { ignore, isolate } from './isolate.ts';
import { variantOf } from './key.ts';
import type { Method } from './method.ts';
import type { Responded } from './options.ts';
import { tellPlugins, type PluginRequest } from './plugin.ts';
import type { Direction, ReportProgress, Transfer } from './request-adapter.ts';
import { decodeResponse } from './wire/decode.ts';
import { isStreamed, readBody } from './wire/read-body.ts';
import { buildRequest } from './wire/request.ts';

const asResponse = (raw: unknown): Response | undefined =>
  (raw as Response | undefined)?.clone && (raw as Response).headers && (raw as Response);

/** Takes a flight over the network: middleware, adapter, decoding and `transform`. */
export const exchange = async (method: Method, flight: Flight, onAccepted: () => void): Promise<Answer> => {
  const { transform, responded = {}, requestAdapter } = method.config;
  const { onSuccess = typeof responded === 'function' && responded, onError } = responded as Responded<never>;
  const wrappers = method.config.plugins.filter(plugin => plugin.middleware);
  const answer: Answer = { fromCache: false };
  const controller = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let transfer: Transfer | undefined;
  let rejectStep: ((error: unknown) => void) | undefined;
  /** Reports the reading of the body, unless the adapter does or it has been read once already. */
  let reportRead: ReportProgress | undefined;

  /** Lets a timeout or an abort end a step, whether or not the adapter cooperates. */
  const interruptible = <Result>(step: Result | Promise<Result>): Promise<Result> =>
    new Promise((resolve, reject) => Promise.resolve(step).then(resolve, (rejectStep = reject)));

  const reporter =
    (direction: Direction): ReportProgress =>
    (loaded, total) =>
      flight.leases.forEach((own, lease) => {
        lease.onProgress?.({ [direction]: { loaded, total } });
        own.listeners?.[direction]?.forEach(listener => void isolate(() => listener({ loaded, total })));
      });

  const interrupt = (kind: 'abort' | 'timeout'): void => {
    if (kind === 'abort') controller.abort();
    rejectStep?.(new RequestError(kind, method, `network ${kind}`));
    transfer?.abort();
  };

  const attempt = async (request: PluginRequest): Promise<Response> => {
    if (!flight.leases.size) throw new RequestError('abort', method, 'aborted');
    flight.variant = variantOf(method, request.headers);
    flight.firstVariant ??= flight.variant;
    flight.effects ??= 0;
    flight.effects++;
    clearTimeout(timer);
    if (request.timeout) timer = setTimeout(interrupt, request.timeout, 'timeout');
    try {
      transfer = requestAdapter(request, method);
      transfer.onUpload?.(reporter('uploading'));
      transfer.onDownload?.(reporter('downloading'));
      reportRead = transfer.onDownload ? undefined : reporter('downloading');
      const raw = await interruptible(transfer.response());
      const response = asResponse(raw);
      if (response?.ok === false) flight.effects--;
      // Middleware must see a body that stalls or breaks as a failed attempt, and `responded` reports no progress.
      if (response && !isStreamed(method) && (wrappers[0] || (onSuccess && method.listeners))) {
        await interruptible(readBody(response.clone(), method, reportRead)).catch(response.ok ? undefined : ignore);
        reportRead = undefined;
        clearTimeout(timer);
      }
      return raw as Response;
    } catch (error) {
      if ((error as RequestError | undefined)?.kind === 'request') flight.effects--;
      throw toRequestError('network', method, error);
    }
  };

  const through = async (index: number, request: PluginRequest): Promise<Response> =>
    wrappers[index]
      ? wrappers[index].middleware!(request, (changed = request) => through(index + 1, changed))
      : attempt(request);

  // Not written in place: V8 puts such a function in its old space, from where it keeps the whole request alive.
  flight.interrupt = interrupt;

  try {
    const raw = await through(0, {
      method,
      timeout: method.config.timeout,
      signal: (wrappers[0] && controller.signal)!,
      ...buildRequest(method),
    });
    const response = asResponse(raw);
    if (response?.ok !== false) onAccepted();
    tellPlugins(method, 'onResponse', raw);
    answer.status = response?.status;
    answer.headers = response?.headers ?? ((await interruptible(transfer?.headers())) as Headers);
    answer.data = await interruptible(
      onSuccess ? onSuccess(raw as never, method) : response ? decodeResponse(response, method, reportRead) : raw,
    );
  } catch (error) {
    if (error instanceof RequestError && flight.leases.size) answer.data = await onError?.(error, method);
    if (answer.data === undefined) throw error;
    answer.recovered = true;
  } finally {
    clearTimeout(timer);
  }
  if (transform) answer.data = await transform(answer.data, answer.headers!, answer.status);
  return answer;
};
