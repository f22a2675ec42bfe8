import { flightsOf } from '../core/send/flight.ts';
import type { Method } from '../core/send/method.ts';
import { findEntry } from '../core/send/place.ts';
import type { Transfer } from '../core/send/request-adapter.ts';
import type { ReportProgress } from '../core/wire/read-body.ts';

/*
 * The core's callers share a finished answer. alova's share only the transfer, and each runs `responded` and
 * `transform` for itself. Apps count on that: `responded` looks at the caller's `meta`, and sends the same
 * request again after a 401, which would wait for itself if it joined the answer.
 */

interface Rider {
  onDownload?: ReportProgress;
  onUpload?: ReportProgress;
}

interface SharedTransfer {
  transfer: Transfer;
  response: Promise<unknown>;
  riders: Set<Rider>;
  /** The `vary` digest that a send needs to join. Missing once the response is there. */
  openTo?: string;
}

const DIRECTIONS = ['onDownload', 'onUpload'] as const;

/** By the method of each flight, so that a transfer is out of reach once its flights are outdated. */
const transfers = /* @__PURE__ */ new WeakMap<Method, SharedTransfer>();

const open = (transfer: Transfer, variant: string): SharedTransfer => {
  const riders = new Set<Rider>();
  for (const direction of DIRECTIONS)
    transfer[direction]?.((loaded, total) => riders.forEach(rider => rider[direction]?.(loaded, total)));
  const response = Promise.resolve(transfer.response()).finally(() => delete shared.openTo);
  const shared: SharedTransfer = { transfer, response, riders, openTo: variant };
  return shared;
};

const ride = ({ transfer, response, riders }: SharedTransfer): Transfer => {
  const rider: Rider = {};
  const own: Transfer = {
    // A body can be read only once, so all but the last rider get a clone.
    response: () =>
      response.then(raw => (rider === [...riders].at(-1) ? raw : ((raw as Partial<Response>)?.clone?.() ?? raw))),
    headers: () => transfer.headers(),
    abort: () => void (riders.delete(rider) && !riders.size && transfer.abort()),
  };
  for (const direction of DIRECTIONS)
    if (transfer[direction]) own[direction] = report => void (rider[direction] = report);
  riders.add(rider);
  return own;
};

/** Joins the transfer of an identical request that still waits for its response, or else starts one. */
export const shareTransfer = (method: Method, variant: string, start: () => Transfer): Transfer => {
  // A send's entry is that of the key it was made with, even if `beforeRequest` has given it another.
  const entry = findEntry(method.original?.config.key ? method.original : method);
  const shared =
    (entry ? flightsOf(entry) : [])
      .map(flight => transfers.get(flight.method))
      .find(other => other?.openTo === variant && other.riders.size) ?? open(start(), variant);
  transfers.set(method, shared);
  return ride(shared);
};
