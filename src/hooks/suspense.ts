import type { Content } from '../core/cache/content.ts';
import type { Client, ClientState } from '../core/send/client-types.ts';
import { copyMethod, Method } from '../core/send/method.ts';
import { entryKeyOf, findEntry, hasSureKey, openEntry } from '../core/send/place.ts';
import { send } from '../core/send/send.ts';
import { policyOf } from '../core/send/settings.ts';
import { readOptions } from '../core/values/options.ts';
import { currentUserOf, wasCleared } from '../credentials/user.ts';
import { createController, type Controller, type Host, type Rendered } from './controller/controller.ts';
import { SEND_RULES } from './controller/option-rules.ts';
import { cachedFor } from './controller/run.ts';
import { ShownRequest, type RequestArguments, type RequestState } from './controller/shown-request.ts';
import type { FailureOf } from './failure-types.ts';
import type { RequestOptions, RequestResult } from './types.ts';

export type SuspenseOptions<Data = unknown, View = unknown> = Pick<
  RequestOptions<Data, [], View>,
  'select' | 'live' | 'managedStates'
>;

export type UseSuspenseRequest<Framework> = <Data, View = Data, Given extends Method<Data> = never>(
  method: Method<Data> | Given,
  options?: SuspenseOptions<NoInfer<Data>, View>,
) => RequestResult<Framework, Data, [], View, FailureOf<Given>>;

export interface SuspenseArguments extends RequestArguments {
  source: Method;
  /** The method as it was given, where `source` may be cached for longer. */
  original: Method;
}

/** The first answer for a component that cannot hold state until it has one. */
export interface Suspension {
  client: Client;
  key: string;
  /** Missing once it has settled. Never rejects. */
  pending?: Promise<void>;
  data?: unknown;
  failure?: { error: unknown; throws?: number };
  settledAt?: number;
  /** What the entry held then. */
  content?: Content;
}

/** How long the answer of an uncached method is kept for the render that waits for it, in ms. */
const HANDOVER_TIME = 1000;
/** How long an answer waits for a component that other suspended ones hold up, in ms. */
const WAITING_TIME = 30_000;

const suspensions = /* @__PURE__ */ new WeakMap<ClientState, Map<string, Suspension>>();

export const toSuspenseArguments = (
  original: Method,
  options?: SuspenseOptions,
  rendered?: Rendered,
): SuspenseArguments => {
  if (!(original instanceof Method)) throw new TypeError('useSuspenseRequest needs a method, such as client.Get(url).');
  if (!hasSureKey(original)) {
    throw new TypeError(
      'useSuspenseRequest finds its answer by the key, which cannot describe this request. Give the method a `key`.',
    );
  }
  if (original.config.ssr && !original.client.state().rendered && !rendered?.(original)) {
    throw new TypeError(
      'On a server, useSuspenseRequest needs a render inside withRequestScope, or in Next a <Prefetch> that lists its method.',
    );
  }
  const source = policyOf(original) ? original : copyMethod(original);
  if (source !== original) source.config.cacheFor = HANDOVER_TIME;
  return readOptions('useSuspenseRequest', SEND_RULES, options, { source, original });
};

export const createSuspenseController = (
  host: Host<SuspenseArguments>,
): Controller<RequestState, SuspenseArguments> => {
  const request = new ShownRequest(host, {
    methodFor: ({ manual, background }) => (manual || background ? host.options.original : host.options.source),
  });
  return createController(request.state, request.behaviour());
};

/** Calls back when the client is cleared, which takes away data that the component cannot do without. */
export const onCleared = (method: Method, callback: () => void): (() => void) =>
  openEntry(method).observe(change => {
    if (change === 'cleared' || change === 'withdrawn') callback();
  });

const timeSinceSettled = ({ settledAt }: Suspension): number => (settledAt === undefined ? 0 : Date.now() - settledAt);

const suspensionsOf = ({ client }: Method): Map<string, Suspension> => {
  const state = client.state();
  const all = suspensions.get(state) ?? new Map<string, Suspension>();
  suspensions.set(state, all);
  for (const suspension of all.values()) if (timeSinceSettled(suspension) > WAITING_TIME) all.delete(suspension.key);
  return all;
};

/** A failure that no render took in time was for a component that has gone. */
const isOutdated = (suspension: Suspension, method: Method): boolean =>
  suspension.failure
    ? timeSinceSettled(suspension) > HANDOVER_TIME
    : suspension.content !== undefined && suspension.content !== findEntry(method)?.shown;

export const isSuspensionFor = (method: Method, suspension?: Suspension): suspension is Suspension =>
  suspension?.client === method.client && suspension.key === entryKeyOf(method);

/** The cached answer, or the wait for one, which every render of the component finds again. */
export const suspensionFor = (method: Method, rendered?: Rendered): Suspension => {
  const { client } = method;
  const key = entryKeyOf(method);
  const cached = cachedFor(method, undefined, { rendered });
  if (cached) return { client, key, data: cached.data };
  const all = suspensionsOf(method);
  const known = all.get(key);
  if (known && !isOutdated(known, method)) return known;

  const suspension: Suspension = { client, key };
  const settle = (outcome: Partial<Suspension>): void =>
    void Object.assign(suspension, outcome, { pending: undefined, settledAt: Date.now() });
  const user = currentUserOf(client);
  suspension.pending = send(method, {}).then(
    reply => settle({ data: reply.newest(), content: findEntry(method)?.shown }),
    (error: unknown) => (wasCleared(user) ? void all.delete(key) : settle({ failure: { error } })),
  );
  all.set(key, suspension);
  return suspension;
};

/** Ends a wait whose outcome has been shown, so that the next mount asks again. */
export const endSuspension = (method: Method, suspension: Suspension): void => {
  const all = suspensionsOf(method);
  if (all.get(suspension.key) === suspension) all.delete(suspension.key);
};
