import { encode } from '../../adapters/storage/codec.ts';
import { reportLoss } from '../../adapters/storage/durable.ts';
import { kindOf, SOURCE_KEY } from '../../core/cache/labels.ts';
import type { Client } from '../../core/send/client-types.ts';
import type { Method } from '../../core/send/method.ts';
import { policyOf } from '../../core/send/settings.ts';
import { atOnce } from '../../core/values/callbacks.ts';
import { FORMAT_VERSION, portableIdOf, type Sent } from './payload.ts';

/** An entry that has expired, or is about to, still has to last until the browser's first render. */
const LEAST_LIFETIME = 1000;

const escapeForScript = (json: string): string =>
  json.replace(/[<>&\u2028\u2029]/g, character => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);

const encodeOrReport = (sent: Sent, { type, url, client }: Method): string | undefined => {
  try {
    return encode(sent);
  } catch (cause) {
    const error = new TypeError(`dehydrate left out ${type} ${url.split('?')[0]}: ${cause}`, { cause });
    reportLoss(client, error);
    return undefined;
  }
};

/** The current request scope's data, as JSON that is safe in a script element. `filter` chooses among its methods. */
export const dehydrate = (client: Client, filter: (method: Method) => unknown = () => true): string => {
  const { cache, scope } = client.state();
  if (!scope)
    throw new TypeError('Call dehydrate inside withRequestScope: outside it, the cache is shared by all users.');
  const texts = new Map<string, string | undefined>();

  for (const [key, method] of scope.methods) {
    const entry = cache.entries.get(key);
    const cached = entry?.confirmed;
    if (!entry || cached?.status !== 'cached' || !policyOf(method) || !atOnce('filter', filter(method))) continue;
    const sent: Sent = {
      id: portableIdOf(method),
      data: cached.data,
      lifetime: Math.max(cached.expiresAt - Date.now(), LEAST_LIFETIME),
      tag: cached.tag,
      labels: entry.labels.map(label => (kindOf(label) === SOURCE_KEY ? SOURCE_KEY : label)),
    };
    // Two answers that differ only by a `vary` header could not be told apart in the browser.
    texts.set(sent.id, texts.has(sent.id) ? undefined : encodeOrReport(sent, method));
  }
  return escapeForScript(`{"version":${FORMAT_VERSION},"entries":[${[...texts.values()].filter(Boolean).join()}]}`);
};
