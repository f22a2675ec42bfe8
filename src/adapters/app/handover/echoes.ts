import { allClients } from '../../../core/client/clients.ts';
import { flightsOf } from '../../../core/send/flight.ts';
import type { Method } from '../../../core/send/method.ts';
import { setLatest } from '../../../core/values/latest.ts';
import { isSafeVerb } from '../../../core/wire/request.ts';
import { urlOf } from '../../../core/wire/url.ts';
import { addressOf } from './news.ts';

const MOST_ADDRESSES = 1000;

const addressIn = (method: Method): string =>
  addressOf(method.type, urlOf({ baseURL: method.baseURL, url: `${method.url}` }));

const isBeingWritten = (address: string): boolean =>
  allClients()
    .flatMap(client => [...client.state().cache.entries.values()].flatMap(flightsOf))
    .some(({ method }) => !method.isRead && addressIn(method.original ?? method) === address);

/**
 * A server cannot tell a POST that reads from one that writes. If the page heeded the news of its own reads, say that
 * one has renewed the session, it would send them again without end.
 */
export class Echoes {
  readonly #reads = new Map<string, true>();
  /** The addresses that a write may have gone to since their last news. */
  readonly #writes = new Map<string, true>();

  note(method: Method): void {
    if (!isSafeVerb(method.type))
      setLatest(method.isRead ? this.#reads : this.#writes, addressIn(method), true, MOST_ADDRESSES);
  }

  /** Whether news from this address can only have come of a read. Any other uses up the write that explains it. */
  take(address = ''): boolean {
    if (!this.#writes.has(address)) return this.#reads.has(address);
    if (!isBeingWritten(address)) this.#writes.delete(address);
    return false;
  }
}
