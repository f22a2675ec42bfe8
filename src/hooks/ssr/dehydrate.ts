import { encode } from '../../adapters/storage/codec.ts';
import { reportLoss } from '../../adapters/storage/durable.ts';
import { isValid } from '../../core/cache/content.ts';
import type { Entry } from '../../core/cache/entry.ts';
import { kindOf, SOURCE_KEY } from '../../core/cache/labels.ts';
import type { Client, ClientState } from '../../core/send/client-types.ts';
import type { Method } from '../../core/send/method.ts';
import { policyOf } from '../../core/send/settings.ts';
import { atOnce } from '../../core/values/callbacks.ts';
import { FORMAT_VERSION, portableIdOf, type Sent } from './payload.ts';

/** An entry that has expired, or is about to, still has to last until the browser's first render. */
const LEAST_LIFETIME = 1000;

export const escapeForScript = (json: string): string =>
  json.replace(/[<>&\u2028\u2029]/g, character => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);

const toSent = (method: Method, { confirmed, labels }: Entry): Sent => {
  const cached = confirmed.status === 'cached' && policyOf(method) ? confirmed : undefined;
  return {
    id: portableIdOf(method),
    data: confirmed.data,
    lifetime: cached ? Math.max(cached.expiresAt - Date.now(), LEAST_LIFETIME) : 0,
    tag: cached?.tag,
    labels: labels.map(label => (kindOf(label) === SOURCE_KEY ? SOURCE_KEY : label)),
    askedAt: confirmed.asOf,
    httpStatus: confirmed.httpStatus,
  };
};

const encodeOrReport = (sent: Sent, { type, url, client }: Method): string | undefined => {
  try {
    return encode(sent);
  } catch (cause) {
    const error = new TypeError(`dehydrate left out ${type} ${url.split('?')[0]}: ${cause}`, { cause });
    reportLoss(client, error);
    return undefined;
  }
};

/** The entries of a request scope that pass the test, as the text of an array of `Sent`. */
export const encodeEntries = (
  { cache, scope }: ClientState,
  test: (method: Method, entry: Entry) => unknown,
): string => {
  const texts = new Map<string, string | undefined>();
  for (const [key, method] of scope?.methods ?? []) {
    const entry = cache.entries.get(key);
    if (!entry || !isValid(entry.confirmed) || !test(method, entry)) continue;
    const sent = toSent(method, entry);
    // Two answers that differ only by a `vary` header could not be told apart in the browser.
    texts.set(sent.id, texts.has(sent.id) ? undefined : encodeOrReport(sent, method));
  }
  return `[${[...texts.values()].filter(Boolean).join()}]`;
};

/**
 * The current request scope's cached reads, as JSON that is safe in a script element. `filter` chooses among its methods.
 *
 * @example
 * const text = await withRequestScope(async () => {
 *   await getTodos();
 *   return dehydrate(client);
 * });
 */
export const dehydrate = (client: Client, filter: (method: Method) => unknown = () => true): string => {
  const state = client.state();
  if (!state.scope)
    throw new TypeError('Call dehydrate inside withRequestScope: outside it, the cache is shared by all users.');
  const entries = encodeEntries(
    state,
    (method, entry) => entry.confirmed.status === 'cached' && policyOf(method) && atOnce('filter', filter(method)),
  );
  return escapeForScript(`{"version":${FORMAT_VERSION},"sentAt":${Date.now()},"entries":${entries}}`);
};
