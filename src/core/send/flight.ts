import { nameLabel } from '../cache/labels.ts';
import { expiriesOf } from '../cache/policy.ts';
import { levelsOf } from '../cache/stored.ts';
import { isolate } from '../values/callbacks.ts';
import { hasSameItems } from '../values/copy.ts';
import { stampNow } from '../values/stamp.ts';
import { isSafeVerb, type RequestElements } from '../wire/request.ts';
import { withoutParams } from '../wire/url.ts';
import { abortErrorOf } from './error.ts';
import { exchange, type Requester } from './exchange.ts';
import type { Method } from './method.ts';
import { headersForOrigin } from './origins.ts';
import { ownerOf, type Place } from './place.ts';
import { reconcile, type AnswerSource, type PluginRequest } from './plugin.ts';
import type { Prepared } from './prepare.ts';
import type { Answer, Caller, Direction, Progress } from './reply.ts';
import { isRepeatable, policyOf } from './settings.ts';
import { canBeReadOnce, keepAnswer, mustStayOutOfStores } from './settle.ts';
import { Transport, type Shipper } from './transport.ts';
import { variantOf } from './variant.ts';

/** What a flight knows of a lease. */
export interface Passenger {
  readonly caller: Caller;
  readonly outgoing: Method;
  abort(): void;
}

/** One request on the network, for all who hold a lease on it. */
export class Flight implements Requester, Shipper {
  /** It is `waiting` until its first attempt leaves. */
  phase: 'waiting' | 'sent' | 'ended' = 'waiting';
  readonly askedAt = Date.now();
  readonly method: Method;
  readonly passengers = new Set<Passenger>();
  readonly answer: Promise<Answer>;
  /** The variant of its latest attempt, which middleware may have changed. */
  variant: string;
  /** The work that it has given to the stores. */
  stored: Promise<unknown> | undefined;
  readonly #place: Place;
  readonly #prepared: Prepared;
  readonly #transport: Transport;
  /** Set for a read, which spares the reads that led to it, so that reads which hit each other cause no loop. */
  readonly #causes: string[] | undefined;
  #firstVariant: string | undefined;
  #isReusable: boolean;
  /** Its verb, address and body before any middleware. */
  #built: unknown[] = [];
  #hasInvalidated = false;
  #departure: AnswerSource['departure'];
  #tellHttpCache: (() => void) | undefined;

  constructor(place: Place, prepared: Prepared) {
    const { entry } = place;
    const method = prepared.outgoing;
    const earlierCauses = entry.confirmed.status === 'invalid' ? (entry.confirmed.causes ?? []) : [];
    this.method = method;
    this.variant = prepared.variant;
    this.#place = place;
    this.#prepared = prepared;
    this.#transport = new Transport(method, this);
    this.#causes = method.isRead ? [...earlierCauses, entry.key, nameLabel(`${method.config.name}`)] : undefined;
    this.#isReusable = isReusable(place, prepared);
    entry.addFlight(this);
    this.answer = this.#fly();
  }

  get isWanted(): boolean {
    return this.passengers.size > 0;
  }

  /** Whether it left as a caller with this variant asked. A replay with renewed credentials is still for those who had the old ones. */
  leftAs(variant: string): boolean {
    return (this.#firstVariant ?? variant) === variant;
  }

  /** Gives up a lease, and stops the flight if that was the last. */
  leave(passenger: Passenger): void {
    if (!this.passengers.delete(passenger) || this.isWanted) return;
    this.#transport.abort();
    this.#end();
  }

  built(request: PluginRequest): void {
    this.#built = this.#destinationOf(request);
  }

  depart(request: PluginRequest): PluginRequest {
    const { method } = this;
    // No look-up can foresee what middleware changes, so such an answer is only for those who asked.
    const destination = this.#destinationOf(request);
    const lateEdits = hasSameItems(destination, this.#built) ? '' : `\n\n${destination.join(' ')}`;
    this.phase = 'sent';
    this.#departure = { at: stampNow(), headers: request.headers };
    this.variant = variantOf(method, request.headers, this.#prepared.edits + lateEdits);
    this.#firstVariant ??= this.variant;
    // It leaves with the cookies of whoever is signed in now, and its entry is another user's.
    if (ownerOf(method.config) !== this.#place.owner) this.#isReusable = false;
    const cache = this.#httpCacheMode(request);
    return Object.assign({}, request, cache && { cache }, { headers: headersForOrigin(method, request) });
  }

  reportProgress(direction: Direction, progress: Progress): void {
    for (const { caller, outgoing } of this.passengers) {
      caller.onProgress?.(direction, { ...progress });
      for (const listener of outgoing.listeners?.[direction] ?? []) void isolate(() => listener({ ...progress }));
    }
  }

  /** Invalidates what has this request as its `hitSource`, once. Only the callers of a write wait for that. */
  accepted(response?: Response): void {
    if (this.#hasInvalidated) return;
    this.#hasInvalidated = true;
    const invalidated = this.method.client.hit(this.method, this.#causes, response);
    if (!this.method.isRead) this.#waitFor(invalidated);
  }

  async #fly(): Promise<Answer> {
    // Callers of the same tick get to join, or to abort before anything is sent.
    await Promise.resolve();
    try {
      if (!this.isWanted) throw abortErrorOf(this.method);
      const outcome = await exchange(this.method, this.#transport, this);
      const answer = Object.assign(outcome, { fromCache: false, variant: this.variant });
      if (answer.recovered) return answer;
      this.accepted();
      this.#tellHttpCache?.();
      if (this.#isReusable && !canBeReadOnce(answer)) await this.#keep(answer);
      else this.#reconcile(answer, false);
      return answer;
    } finally {
      this.#end();
    }
  }

  async #keep(answer: Answer): Promise<void> {
    // The policy is that of the edited copy.
    const place = { ...this.#place, policy: policyOf(this.method) };
    const { entry } = place;
    const expiries = await expiriesOf(place.policy, Boolean(levelsOf(place).l2));
    // If an invalidation, an edit or a later answer came first, this one is for its own callers only.
    const isKept = entry.flights.includes(this);
    this.#reconcile(answer, isKept);
    if (!isKept) return;
    entry.outdateFlights(this);
    const isPrivate = mustStayOutOfStores(answer, place, this.#prepared);
    const isQuiet = [...this.passengers].every(({ caller }) => caller.quiet);
    this.#waitFor(keepAnswer(answer, place, { expiries, askedAt: this.askedAt, isPrivate, isQuiet }));
  }

  #reconcile(answer: Answer, isKept: boolean): void {
    this.#waitFor(reconcile(answer, { method: this.method, place: this.#place, isKept, departure: this.#departure }));
  }

  #end(): void {
    this.phase = 'ended';
    this.#place.entry.removeFlight(this);
    if (!this.method.isRead && this.#transport.mayHaveTakenEffect) this.accepted();
  }

  #waitFor(work: Promise<unknown> | undefined): void {
    if (work) this.stored = this.stored ? Promise.all([this.stored, work]) : work;
  }

  #destinationOf({ type, url, data }: PluginRequest): unknown[] {
    const { ignoreParams, ignoresEdits } = this.method.config;
    // A form can be edited in place.
    return ignoresEdits
      ? []
      : [type, withoutParams(url, ignoreParams), data instanceof URLSearchParams ? `${data}` : data];
  }

  #httpCacheMode({ type, url }: PluginRequest): RequestElements['cache'] {
    const { cache, entry, owner } = this.#place;
    if (!cache.http || !isSafeVerb(type)) return undefined;
    const read = { key: entry.key, labels: entry.labels, url, variant: `${owner} ${this.variant}` };
    const mode = cache.http.modeFor(read);
    this.#tellHttpCache = cache.http.begin(read);
    return mode ?? ([...this.passengers].some(({ caller }) => caller.force) ? 'no-cache' : undefined);
  }
}

/** Whether the answer to a send may be cached, shared and followed. */
export const isReusable = (place: Place, prepared: Prepared): boolean =>
  place.hasSureKey && prepared.hasSureEdits && isRepeatable(prepared.outgoing);

export const flightsOf = ({ flights }: Place['entry']): readonly Flight[] => flights as readonly Flight[];
