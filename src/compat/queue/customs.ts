import { matchesName } from '../../core/cache/selection.ts';
import type { Client } from '../../core/send/client-types.ts';
import type { Method } from '../../core/send/method.ts';
import { ownerOf } from '../../core/send/place.ts';
import { ignore } from '../../core/values/callbacks.ts';
import { isObject, isPlain, type Fields } from '../../core/values/kinds.ts';
import { outboxOf } from '../../offline/dispatcher.ts';
import type { Ledger, StoredWrite } from '../../offline/ledger.ts';
import type { Baseline, Customs, Outbox, Ticket } from '../../offline/outbox.ts';
import { toSilentMethod } from '../../offline/silent-method.ts';
import type { AdapterOptions } from '../../offline/stored-request.ts';
import type { SendTerms, SilentMethod } from '../../offline/types.ts';
import { isForAdapter } from '../adapter-options.ts';
import type { AlovaMethod } from '../types.ts';
import { emitAttempt } from './events.ts';
import { HandedOut, takeEntity } from './handed-out.ts';
import { addAlovaMembers, ownFieldsOf } from './silent-method.ts';
import { noteOf, termsFrom } from './terms.ts';
import type { AlovaSilentMethod, RequestWait } from './types.ts';
import { rememberDefaults } from './virtual-data.ts';
import type { TicketTerms } from './waiting.ts';

/** As axios's `auth` and `proxy` do. */
const MAY_HOLD_CREDENTIALS = /auth|proxy|token|secret|password|key/i;

const isPlainData = (value: unknown): boolean =>
  Array.isArray(value) || isPlain(value)
    ? Object.values(value).every(isPlainData)
    : !isObject(value) && typeof value !== 'function';

const adapterOptionsOf = ({ config, client }: Method): AdapterOptions => {
  const inherited: Fields = { ...client.options };
  const stored: Fields = {};
  const lent: Fields = {};
  for (const [name, value] of Object.entries(config)) {
    if (!isForAdapter(name) || value === undefined || value === inherited[name]) continue;
    (isPlainData(value) && !MAY_HOLD_CREDENTIALS.test(name) ? stored : lent)[name] = value;
  }
  return { stored, lent };
};

/** How the queues of one client made by `createAlova` behave. */
export class AlovaCustoms implements Customs {
  readonly ownFieldsOf = ownFieldsOf;
  /** The requests that are not stored, oldest first, each with its owner. */
  readonly waiting = new Map<AlovaSilentMethod, string | undefined>();
  readonly #outbox: Outbox;
  readonly #handedOut: HandedOut;
  /** Whether another instance's boot serves it. Its id is then by the order of creation, which the next page may change. */
  isGuest = false;
  #requestWait: RequestWait = 0;
  /** The users whose failed writes have had their turn again since the boot. */
  readonly #resumed = new Set<string | undefined>();
  /** For each queue, the request that is next and when its wait ends. */
  readonly #waits = new Map<string, { request: string | Ticket; endsAt: number }>();

  constructor(outbox: Outbox) {
    this.#outbox = outbox;
    this.#handedOut = new HandedOut(outbox);
  }

  describe(silentMethod: SilentMethod, write: StoredWrite, baseline: Baseline): void {
    addAlovaMembers(silentMethod, write);
    this.#handedOut.add(silentMethod, write, baseline);
  }

  recall(id: string): SilentMethod | undefined {
    return this.#handedOut.refresh(id);
  }

  adapterOptionsOf(method: Method): AdapterOptions {
    return { ...adapterOptionsOf(method), pinsBaseURL: this.isGuest };
  }

  boot(requestWait: RequestWait = 0): void {
    this.#requestWait = requestWait;
    this.#resumed.clear();
  }

  /** A write that holds its queue is sent again at each page load. */
  review({ writes }: Ledger, owner: string | undefined): boolean {
    this.#handedOut.keepTo(writes);
    if (this.#outbox.phase !== 'running' || this.#resumed.has(owner)) return false;
    this.#resumed.add(owner);
    for (const write of writes) rememberDefaults(noteOf(write)?.defaults);
    const failed = writes.filter(write => write.failure && write.holdsQueue);
    for (const write of failed) Object.assign(write, { failure: undefined, retryTimes: 0 });
    return failed.length > 0;
  }

  termsOf(write: StoredWrite): SendTerms | undefined {
    const note = noteOf(write);
    return note && termsFrom(note, write);
  }

  waitOf(next: StoredWrite | Ticket): number {
    if (!this.#requestWait) return 0;
    const request = 'id' in next ? next.id : next;
    const known = this.#waits.get(next.queue);
    const wait = known?.request === request ? known : { request, endsAt: Date.now() + this.#wholeWaitOf(next) };
    const time = wait.endsAt - Date.now();
    if (time > 0) this.#waits.set(next.queue, wait);
    else this.#waits.delete(next.queue);
    return time;
  }

  listWaiting({ silentMethod }: TicketTerms, owner: string | undefined): () => void {
    if (!silentMethod) return ignore;
    this.waiting.set(silentMethod, owner);
    return () => this.waiting.delete(silentMethod);
  }

  onAttempt(request: StoredWrite | Ticket, { method, retryTimes }: { method: Method; retryTimes: number }): void {
    const silentMethod = this.#silentMethodOf(request);
    if (!silentMethod) return;
    if (silentMethod.cache) takeEntity(silentMethod, method);
    else Object.assign(silentMethod, { active: true });
    const { behavior, queue: queueName } = silentMethod;
    emitAttempt({ behavior, method: method as AlovaMethod, silentMethod, queueName, retryTimes });
  }

  #silentMethodOf(request: StoredWrite | Ticket): AlovaSilentMethod | undefined {
    if (!('id' in request)) return (request.options as TicketTerms).silentMethod;
    return toSilentMethod(this.#outbox, ownerOf(this.#outbox.client.options), request) as AlovaSilentMethod;
  }

  #wholeWaitOf(request: StoredWrite | Ticket): number {
    const given = this.#requestWait;
    const settings = Array.isArray(given) ? given : [{ queue: 'default', wait: given }];
    const wait = settings.find(({ queue }) => matchesName(queue, request.queue))?.wait;
    const silentMethod = this.#silentMethodOf(request);
    if (!silentMethod) return 0;
    try {
      return Number(typeof wait === 'function' ? wait(silentMethod, request.queue) : wait) || 0;
    } catch (error) {
      console.error(error);
      return 0;
    }
  }
}

/** Has a client's queues follow alova's customs from now on. */
export const customsOf = (client: Client): AlovaCustoms => {
  const outbox = outboxOf(client);
  const customs = outbox.customs instanceof AlovaCustoms ? outbox.customs : new AlovaCustoms(outbox);
  outbox.customs = customs;
  return customs;
};
