import type { Method } from '../../core/send/method.ts';
import { randomId } from '../../platform/random-id.ts';
import { outboxOf } from '../../offline/dispatcher.ts';
import type { Outbox, Ticket } from '../../offline/outbox.ts';
import { loanOf, toStoredRequest } from '../../offline/stored-request.ts';
import type { SendTerms, SilentMethod } from '../../offline/types.ts';
import type { AlovaMethod } from '../types.ts';
import { setUpdateState } from './silent-method.ts';
import type { AlovaSilentMethod, SQHookBehavior } from './types.ts';

/** The terms of a request that is not stored, with what the app sees of it. */
export type TicketTerms = SendTerms & { silentMethod?: AlovaSilentMethod };

interface Waiting {
  behavior: SQHookBehavior;
  queue: string;
  args: unknown[];
  /** Returns whether it was still there. */
  cancel(): boolean;
}

/** Missing until the request has been given its place, and once it is over. */
export const ticketOf = ({ tickets }: Outbox, silentMethod: SilentMethod): Ticket | undefined =>
  [...tickets].find(({ options }) => (options as TicketTerms).silentMethod === silentMethod);

/** Has another request go in this one's turn. Whoever waits for this one gets that answer. */
const replace = async (
  silentMethod: AlovaSilentMethod,
  other: Pick<SilentMethod, 'entity'> | Method,
): Promise<boolean> => {
  const method = 'entity' in other ? other.entity : other;
  const outbox = outboxOf(silentMethod.entity.client);
  const adapterOptions = outbox.customs?.adapterOptionsOf(method);
  const request = await toStoredRequest(method, adapterOptions);
  const ticket = ticketOf(outbox, silentMethod);
  if (!ticket) return false;
  if (silentMethod.active) throw new Error('This request is in flight, so it can no longer be replaced.');
  Object.assign(ticket, { request, loan: loanOf(method, adapterOptions) });
  ticket.turn.method = method;
  silentMethod.entity = method as AlovaMethod;
  outbox.wake();
  return true;
};

const notStored = async (): Promise<boolean> => false;

/** What the app sees of a request that waits its turn and is not stored. */
export const toUnstored = (method: Method, { behavior, queue, args, cancel }: Waiting): AlovaSilentMethod => {
  const silentMethod: AlovaSilentMethod = {
    id: randomId(),
    queue,
    behavior,
    entity: method as AlovaMethod,
    cache: false,
    active: false,
    vDatas: [],
    handlerArgs: args,
    setUpdateState,
    save: notStored,
    retry: notStored,
    replace: other => replace(silentMethod, other),
    remove: async () => cancel(),
  };
  return silentMethod;
};
