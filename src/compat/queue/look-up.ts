import { ownerOf } from '../../core/send/place.ts';
import {
  allOutboxes,
  filterSilentMethods as filter,
  isNamed,
  type getSilentMethod as get,
} from '../../offline/boot.ts';
import type { Outbox } from '../../offline/outbox.ts';
import type { SilentMethod } from '../../offline/types.ts';
import { isAlova } from '../global-config.ts';
import { AlovaCustoms } from './customs.ts';
import type { AlovaSilentMethod } from './types.ts';
import { ticketOf } from './waiting.ts';

/* With no type argument, a request is typed as alova has it. */

type LookUp<Result> = (...args: Parameters<typeof filter>) => Promise<Result>;

const waitingIn = ({ customs, client }: Outbox): SilentMethod[] =>
  customs instanceof AlovaCustoms
    ? [...customs.waiting].flatMap(([silentMethod, owner]) => (owner === ownerOf(client.options) ? [silentMethod] : []))
    : [];

/** Whether a stored write joined after a request that waits in this outbox. */
const isBehind = (outbox: Outbox, waiting: SilentMethod, { id }: SilentMethod): boolean => {
  const write = outbox.seen.ledger.writes.find(each => each.id === id);
  return write !== undefined && write.position >= (ticketOf(outbox, waiting)?.position ?? Infinity);
};

/** The name 1 is not the name '1', and a request with none has the empty one. */
const isNamedAsInAlova: typeof isNamed = (matcher, name = '') =>
  matcher === undefined || matcher instanceof RegExp ? isNamed(matcher, name) : matcher === name;

const lookUp: LookUp<SilentMethod[]> = async (matcher, queue = 'default', filterActive = false) => {
  const isWanted = ({ queue: own, entity: { client, config } }: SilentMethod): boolean =>
    own === queue && (isAlova(client) ? isNamedAsInAlova : isNamed)(matcher, config.name);
  const found = (await filter(undefined, queue)).filter(isWanted);
  for (const outbox of allOutboxes()) {
    for (const waiting of waitingIn(outbox).filter(isWanted)) {
      const index = found.findIndex(other => isBehind(outbox, waiting, other));
      found.splice(index < 0 ? found.length : index, 0, waiting);
    }
  }
  return filterActive ? found.filter(({ active, entity }) => active === isAlova(entity.client)) : found;
};

/**
 * The current user's stored writes whose name matches, in their order. `filterActive` leaves out those in flight.
 * In an alova app it keeps only those, and the requests that just wait their turn are listed too.
 *
 * @example
 * const unsent = await filterSilentMethods('add-todo');
 */
export const filterSilentMethods = lookUp as LookUp<AlovaSilentMethod[]> & typeof filter;

const lookUpFirst: LookUp<SilentMethod | undefined> = async (...args) => (await lookUp(...args))[0];

/**
 * The first of those that `filterSilentMethods` finds.
 *
 * @example
 * await (await getSilentMethod(`edit-${id}`))?.remove();
 */
export const getSilentMethod = lookUpFirst as LookUp<AlovaSilentMethod | undefined> & typeof get;
