import { ignore } from '../values/callbacks.ts';
import { hasFunction, isThenable } from '../values/kinds.ts';
import { readOption, TIME } from '../values/options.ts';
import { startTimer, type Timer } from '../values/timer.ts';
import { Fault } from '../wire/fault.ts';
import { isStreamed, readBody, type ReportProgress } from '../wire/read-body.ts';
import { RequestError, toMethodError } from './error.ts';
import type { Method } from './method.ts';
import type { PluginRequest } from './plugin.ts';
import type { Direction, Progress } from './reply.ts';
import type { RequestAdapter, Transfer } from './request-adapter.ts';

/** Who a transport works for. */
export interface Shipper {
  /** Sees each attempt as it leaves, and gives what the adapter is to get. */
  depart(request: PluginRequest): PluginRequest;
  reportProgress(direction: Direction, progress: Progress): void;
}

/** An adapter may answer with anything. */
export const asResponse = (raw: unknown): Response | undefined =>
  hasFunction(raw, 'clone') && (raw as Response).headers ? (raw as Response) : undefined;

/** Whether a status is that of a redirect which was not followed, or of a response that the page may not see. */
export const isHiddenOutcome = (status?: number): boolean => status === 0 || /^30[12378]$/.test(`${status}`);

/** Whether the server has turned a request down. A write that it answers with a redirect, or opaquely, has happened. */
export const isRefusal = ({ ok, status }: Response, { isRead }: Method): boolean =>
  ok === false && (isRead || !isHiddenOutcome(status));

/** For an adapter that is an async function. */
const whenStarted = (transfer: Promise<Transfer>): Transfer => ({
  response: async () => (await transfer).response(),
  headers: async () => (await transfer).headers(),
  abort: () => void transfer.then(started => started.abort(), ignore),
  onUpload: report => void transfer.then(started => started.onUpload?.(report), ignore),
});

/** Makes one flight's attempts through the request adapter, and stops them whether or not the adapter cooperates. */
export class Transport {
  /** Reports the reading of the body, unless the adapter does or it has been read once already. */
  reportRead: ReportProgress | undefined;
  readonly #method: Method;
  readonly #adapter: RequestAdapter;
  readonly #shipper: Shipper;
  #isAborted = false;
  /** The attempts that the server has not refused, and so may have acted on. */
  #unrefused = 0;
  #controller: AbortController | undefined;
  #transfer: Transfer | undefined;
  #timer: Timer | undefined;
  #rejectStep: ((error: unknown) => void) | undefined;

  constructor(method: Method, shipper: Shipper) {
    this.#method = method;
    this.#adapter = method.config.requestAdapter;
    this.#shipper = shipper;
  }

  get mayHaveTakenEffect(): boolean {
    return this.#unrefused > 0;
  }

  /** Made only when middleware asks, since it is costly. */
  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.#isAborted) this.#controller.abort();
    return this.#controller.signal;
  }

  /** Resolves with the adapter's response, whatever its status. With `readsAhead`, only once its body is there. */
  async attempt(given: PluginRequest, readsAhead: boolean): Promise<unknown> {
    if (this.#isAborted) throw new RequestError('abort', this.#method, 'aborted');
    this.#startClock(given.timeout);
    const request = this.#shipper.depart(given);
    this.#unrefused++;
    try {
      const raw = await this.interruptible(this.#start(request).response());
      const response = asResponse(raw);
      if (response && isRefusal(response, this.#method)) this.#unrefused--;
      if (response && readsAhead && !isStreamed(this.#method.config)) await this.#readAhead(response);
      return raw;
    } catch (cause) {
      const error = toMethodError(this.#method, cause);
      if (!(error instanceof RequestError)) throw new RequestError('network', this.#method, `${cause}`, { cause });
      if (error.kind === 'request') this.#unrefused--;
      throw error;
    }
  }

  /** Those of the last attempt, for a response that does not carry its own. */
  headers(): Promise<unknown> {
    return this.interruptible(this.#transfer?.headers());
  }

  /** Lets a timeout or an abort end a step. */
  interruptible<Result>(step: Result | Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.#rejectStep = reject;
      Promise.resolve(step).then(resolve, reject);
    });
  }

  abort(): void {
    this.#isAborted = true;
    this.#controller?.abort();
    this.#interrupt('abort');
  }

  /** Closes the connection of the last attempt. */
  hangUp(): void {
    this.#transfer?.abort();
  }

  stopClock(): void {
    clearTimeout(this.#timer);
  }

  #startClock(timeout: number | undefined): void {
    this.stopClock();
    // Middleware may have set it.
    if (timeout)
      this.#timer = startTimer(
        () => this.#interrupt('timeout'),
        readOption('middleware', 'timeout', timeout, TIME) as number,
      );
  }

  #start(request: PluginRequest): Transfer {
    const started: unknown = this.#adapter(this.#method.forward?.(request) ?? request, this.#method);
    const transfer = isThenable(started) ? whenStarted(started as Promise<Transfer>) : (started as Transfer);
    if (!hasFunction(transfer, 'response'))
      throw new Fault('request', '`requestAdapter` must give a transfer. Call its factory, as in adapterFetch()');
    this.#transfer = transfer;
    transfer.onUpload?.(this.#reporter('uploading'));
    transfer.onDownload?.(this.#reporter('downloading'));
    this.reportRead = transfer.onDownload ? undefined : this.#reporter('downloading');
    return transfer;
  }

  async #readAhead(response: Response): Promise<void> {
    try {
      await this.interruptible(readBody(response.clone(), this.#method.config, this.reportRead));
    } catch (error) {
      // The connection closes once both copies are given up. An abort would make Node's fetch reject unhandled.
      response.body?.cancel().catch(ignore);
      // The status of a refusal is the news, whatever becomes of its body.
      if (response.ok) throw error;
    }
    this.reportRead = undefined;
    this.stopClock();
  }

  #reporter(direction: Direction): ReportProgress {
    return (loaded, total) => this.#shipper.reportProgress(direction, { loaded, total });
  }

  #interrupt(kind: 'abort' | 'timeout'): void {
    this.#rejectStep?.(new RequestError(kind, this.#method, `network ${kind}`));
    this.#transfer?.abort();
  }
}
