import { hash } from '../values/hash.ts';
import { isThenable, type Fields } from '../values/kinds.ts';
import { readOptions } from '../values/options.ts';
import { isJsonBody } from '../wire/body.ts';
import { canonicalHeaders, isAmong, mergeHeaders } from '../wire/headers.ts';
import { destinationOf } from '../wire/key.ts';
import { queryAtOnce, queryOf, withoutParams } from '../wire/url.ts';
import { toMethodError, userChangeErrorOf } from './error.ts';
import { copyMethod, type Method } from './method.ts';
import { METHOD_RULES } from './option-rules.ts';
import type { MethodSettings } from './options.ts';
import { isSomebody, ownerOf } from './place.ts';
import { setUpPlugins } from './plugin.ts';

/** A send's copy of its method, as `beforeRequest` and the plugins have left it. */
export interface Prepared {
  outgoing: Method;
  /** Its address and body, if they were edited. Else empty. */
  edits: string;
  /** Whether `edits` tells it from every request that ended up otherwise. */
  hasSureEdits: boolean;
  /** A digest of the edits and the `vary` headers: all that the key leaves out, and an answer must match. */
  variant: string;
}

export const isVaried = ({ vary, unvaried }: MethodSettings, header: string): boolean =>
  isAmong(header, vary) && header.toLowerCase() !== unvaried?.toLowerCase();

/** Cookies are no header that a page can see, but it can leave them out. */
const cookieUseOf = ({ config, client }: Method): string =>
  (config.credentials === 'omit') === (client.options.credentials === 'omit') ? '' : `\n${config.credentials}`;

export const variantOf = (method: Method, headers: Record<string, string>, edits = ''): string =>
  hash(canonicalHeaders(headers, name => isVaried(method.config, name)) + cookieUseOf(method) + edits);

export const mayBeEdited = ({ config }: Method): boolean => Boolean(config.beforeRequest) || config.plugins.length > 0;

/** The copy for one send. It keeps the method's key, whatever becomes of its parts. */
export const copyForSending = (method: Method, key = method.key): Method => {
  const outgoing = copyMethod(method);
  outgoing.config.key = key;
  return outgoing;
};

const edit = async (outgoing: Method): Promise<void> => {
  const { client, type, config } = outgoing;
  const before: Fields = { ...config };
  setUpPlugins(client, config.plugins);
  const owner = ownerOf(config);
  const edited = config.beforeRequest?.(outgoing);
  await edited;
  for (const plugin of outgoing.config.plugins) await plugin.onRequest?.(outgoing);
  // Credentials that were added this late may be the next user's. A request to sign out must still leave.
  const mayBeLate = isThenable(edited) || config.plugins.some(plugin => plugin.onRequest);
  if (mayBeLate && isSomebody(owner) && isSomebody(ownerOf(config)) && ownerOf(config) !== owner)
    throw userChangeErrorOf(outgoing);
  const changed = Object.entries(outgoing.config).filter(([name, value]) => value !== before[name]);
  if (!config.trustsOptions) readOptions(type, METHOD_RULES, Object.fromEntries(changed), outgoing.config);
};

/** What the app's own serializers make of a read, as far as its key could not wait for that or does not ask. */
const serializedPartsOf = async (outgoing: Method): Promise<string> => {
  const { config } = outgoing;
  const isQueryLate = config.paramsSerializer && queryAtOnce(config) === undefined;
  const query = isQueryLate ? withoutParams(`?${await queryOf(config)}`, config.ignoreParams) : '';
  const body =
    config.bodySerializer && isJsonBody(outgoing.data) ? await config.bodySerializer(outgoing.data, outgoing) : '';
  return query + (typeof body === 'string' || body instanceof URLSearchParams ? `${body}` : '');
};

/** Lets `beforeRequest` and the plugins edit a send's copy, and finds out what they made of it. */
export const prepare = async (outgoing: Method): Promise<Prepared> => {
  const { ignoresEdits, paramsSerializer, bodySerializer } = outgoing.config;
  const isWatched = mayBeEdited(outgoing) && !ignoresEdits;
  const before = isWatched ? destinationOf(outgoing) : '';
  try {
    if (mayBeEdited(outgoing)) await edit(outgoing);
    const after = isWatched ? destinationOf(outgoing) : '';
    let edits = after === before ? '' : `\n\n${after}`;
    if ((paramsSerializer ?? bodySerializer) && outgoing.isRead && !ignoresEdits)
      edits += await serializedPartsOf(outgoing);
    const variant = variantOf(outgoing, mergeHeaders(outgoing.config.headers), edits);
    return { outgoing, edits, variant, hasSureEdits: after !== undefined };
  } catch (error) {
    throw toMethodError(outgoing, error);
  }
};

/** The variant that a method would be sent with now. */
export const currentVariantOf = async (method: Method): Promise<string> =>
  (await prepare(copyForSending(method))).variant;
