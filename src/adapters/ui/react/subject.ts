import type { Client } from '../../../core/send/client-types.ts';
import { Method } from '../../../core/send/method.ts';
import { isLive } from '../../../core/client/on-screen.ts';
import { tracksKey, type RequestArguments } from '../../../hooks/controller/shown-request.ts';

/** The read that a hook is about. When that changes from one render to the next, the hook starts afresh. */
export const liveReadOf = (options: RequestArguments): Method | undefined =>
  options.source instanceof Method && isLive(options.source, options) && !tracksKey(options)
    ? options.source
    : undefined;

/** The clients that a component's renders have brought. */
export interface ClientHistory {
  given?: Client;
  followed?: Client;
  /** How many renders in a row that the hook itself caused have brought a new client. */
  churn: number;
}

export const NO_CLIENTS: ClientHistory = { churn: 0 };

/** The clients that a render has been committed with. */
const seen = /* @__PURE__ */ new WeakSet<Client>();

/** A client that is made in the component's body is new in each render, and following each would never end. */
export const nextClients = (last: ClientHistory, given: Client | undefined, hasOwnNews: boolean): ClientHistory => {
  if (given === last.given && last.churn === 0) return last;
  const isNew = given !== undefined && !seen.has(given);
  const churn = isNew ? last.churn + (hasOwnNews ? 1 : 0) : 0;
  return { given, churn, followed: churn > 1 ? last.followed : given };
};

export const commitClients = (history: ClientHistory): ClientHistory => {
  if (history.given) seen.add(history.given);
  return history;
};
