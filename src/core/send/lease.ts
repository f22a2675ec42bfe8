import type { Signal } from '../values/aborter.ts';
import { abortErrorOf } from './error.ts';
import { Flight, flightsOf, isReusable, type Passenger } from './flight.ts';
import type { Method } from './method.ts';
import type { Place } from './place.ts';
import { copyForSending, type Prepared } from './prepare.ts';
import type { Answer, Caller } from './reply.ts';
import { canBeReadOnce } from './settle.ts';

/** One caller's claim on an answer. It settles exactly once, and aborting it disturbs no other. */
export class Lease implements Passenger {
  readonly method: Method;
  readonly place: Place;
  readonly caller: Caller;
  /** This send's own copy of the method. */
  readonly outgoing: Method;
  isAborted = false;
  flight: Flight | undefined;
  /** How much longer it will wait for the stores, in ms. All of one send's waits share one `storeTimeout`. */
  patience: number;
  #reject: ((error: unknown) => void) | undefined;

  constructor(method: Method, place: Place, caller: Caller) {
    this.method = method;
    this.place = place;
    this.caller = caller;
    this.outgoing = copyForSending(method, place.methodKey);
    this.patience = method.config.storeTimeout;
  }

  abort(): void {
    this.isAborted = true;
    this.flight?.leave(this);
    this.#reject?.(abortErrorOf(this.outgoing));
  }

  /** Lets the method, the signals and `client.clear()` abort it, and keeps its entry, until the result is called. */
  hold(): () => void {
    const { outgoing, caller, place } = this;
    const abort = (): void => this.abort();
    const signals: (Signal | null | undefined)[] = [outgoing.config.signal, caller.signal];
    const unobserve = place.entry.observe(change => {
      if (change === 'cleared' && outgoing.isRead) abort();
    });
    outgoing.sends?.add(this);
    for (const signal of signals) signal?.addEventListener('abort', abort);
    this.isAborted = signals.some(signal => signal?.aborted);
    return () => {
      unobserve();
      outgoing.sends?.delete(this);
      for (const signal of signals) signal?.removeEventListener('abort', abort);
    };
  }

  /** Settles as the work does, or rejects as soon as the lease is aborted. */
  unlessAborted<Result>(work: (lease: Lease) => Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.#reject = reject;
      if (this.isAborted) this.abort();
      else work(this).then(resolve, reject);
    });
  }

  /** Gets the answer of an identical flight, or else of a new one. */
  async fly(prepared: Prepared): Promise<Answer> {
    const joined = this.#flightToJoin(prepared);
    if (joined) {
      const answer = await this.#board(joined);
      // The flight may prove to be for its first caller alone.
      const isForAll = joined.leftAs(prepared.variant) && !canBeReadOnce(answer);
      if (isForAll || this.isAborted) return answer;
    }
    return this.#board(new Flight(this.place, prepared));
  }

  #flightToJoin(prepared: Prepared): Flight | undefined {
    const { caller, outgoing, place } = this;
    const { shareRequest, timeout } = outgoing.config;
    const share = isReusable(place, prepared) && (caller.background || (shareRequest ?? outgoing.isRead));
    if (!share) return undefined;
    const identical = flightsOf(place.entry).filter(flight => flight.variant === prepared.variant);
    if (share === 'cancel') {
      for (const flight of identical) for (const earlier of flight.passengers) earlier.abort();
      return undefined;
    }
    // A forced caller wants the server's state as of now, which a request already sent may predate.
    const isInTime = (flight: Flight): boolean => !caller.force || flight.phase === 'waiting';
    return identical.findLast(flight => isInTime(flight) && flight.method.config.timeout === timeout);
  }

  #board(flight: Flight): Promise<Answer> {
    this.flight = flight;
    flight.passengers.add(this);
    return flight.answer;
  }
}
