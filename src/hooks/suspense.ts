import { entryKeyOf, findEntry, observe, openEntry } from '../core/cache/entries.ts';
import { policyOf, type Cached } from '../core/cache/policy.ts';
import { watchForClear } from '../core/clears.ts';
import type { ClientState } from '../core/client-state.ts';
import { Method } from '../core/method.ts';
import { copyForSending, send } from '../core/send.ts';
import type { Controller, Host } from './controller.ts';
import { RequestController, type RequestArguments, type RequestState } from './request.ts';
import { cachedFor } from './run.ts';
import { withTask } from './runner.ts';
import type { RequestOptions, RequestResult } from './types.ts';

export type SuspenseOptions<Data = unknown, View = unknown> = Pick<
  RequestOptions<Data, [], View>,
  'select' | 'live' | 'managedStates'
>;

export type UseSuspenseRequest<Framework> = <Data, View = Data>(
  method: Method<Data>,
  options?: SuspenseOptions<NoInfer<Data>, View>,
) => RequestResult<Framework, Data, [], View>;

export interface SuspenseArguments extends RequestArguments {
  source: Method;
  /** The method as it was given, where `source` may be cached for longer. */
  original: Method;
}

/** The first answer for a component that cannot hold state until it has one. */
export interface Suspension {
  key: string;
  /** Missing once it has settled. Never rejects. */
  pending?: Promise<void>;
  data?: unknown;
  failure?: { error: unknown; throws?: number };
  settledAt?: number;
  /** What the entry held then. */
  cached?: Cached;
}

/** How long the answer of an uncached method is kept for the render that waits for it, in ms. */
const HANDOVER_TIME = 1000;
/** How long an answer waits for a component that other suspended ones hold up, in ms. */
const WAITING_TIME = 30_000;

const suspensions = /* @__PURE__ */ new WeakMap<ClientState, Map<string, Suspension>>();

export const toSuspenseArguments = (original: Method, options?: SuspenseOptions): SuspenseArguments => {
  if (!(original instanceof Method)) throw new TypeError('useSuspenseRequest needs a method, such as client.Get(url).');
  if (original.config.ssr && !original.client.state().rendered) {
    throw new TypeError('On a server, useSuspenseRequest needs a render inside withRequestScope.');
  }
  const source = policyOf(original).expire ? original : copyForSending(original);
  // A copy's key is fixed, base URL and all, which would keep it from finding a server's answer in the browser.
  if (source !== original) Object.assign(source.config, { cacheFor: HANDOVER_TIME, key: original.config.key });
  return { ...options, source, original };
};

export const createSuspenseController = (host: Host<SuspenseArguments>): Controller<RequestState, SuspenseArguments> =>
  withTask(new RequestController(host), {
    methodFor: ({ manual, background }) => (manual || background ? host.options.original : host.options.source),
  });

/** Calls back when the client is cleared, which takes away data that the component cannot do without. */
export const onCleared = (method: Method, callback: () => void): (() => void) =>
  observe(openEntry(method), change => change === 'cleared' && callback());

const suspensionsOf = ({ client }: Method): Map<string, Suspension> => {
  const state = client.state();
  const all = suspensions.get(state) ?? new Map<string, Suspension>();
  suspensions.set(state, all);
  for (const { key, settledAt } of all.values()) if (Date.now() - settledAt! > WAITING_TIME) all.delete(key);
  return all;
};

/** A failure that no render took in time was for a component that has gone. */
const isOutdated = ({ cached, failure, settledAt }: Suspension, method: Method): boolean =>
  failure ? Date.now() - settledAt! > HANDOVER_TIME : !!cached && cached !== findEntry(method)?.cached;

/** The cached answer, or the wait for one, which every render of the component finds again. */
export const suspensionFor = (method: Method): Suspension => {
  const key = entryKeyOf(method);
  const cached = cachedFor(method);
  if (cached) return { key, data: cached.data };
  const all = suspensionsOf(method);
  const known = all.get(key);
  if (known && !isOutdated(known, method)) return known;

  const suspension: Suspension = { key };
  const settle = (outcome: Partial<Suspension>): void =>
    void Object.assign(suspension, outcome, { pending: undefined, settledAt: Date.now() });
  const wasCleared = watchForClear(method.client);
  suspension.pending = send(method, {}).then(
    reply => settle({ data: reply.newest(), cached: findEntry(method)?.cached }),
    (error: unknown) => (wasCleared() ? void all.delete(key) : settle({ failure: { error } })),
  );
  all.set(key, suspension);
  return suspension;
};

/** Ends a wait whose outcome has been shown, so that the next mount asks again. */
export const endSuspension = (method: Method, suspension: Suspension): void => {
  const all = suspensionsOf(method);
  if (all.get(suspension.key) === suspension) all.delete(suspension.key);
};
