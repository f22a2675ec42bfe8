import type { Variants } from '../cache/stored.ts';
import { isThenable, type Fields } from '../values/kinds.ts';
import { readOptions } from '../values/options.ts';
import { isJsonBody } from '../wire/body.ts';
import { mergeHeaders } from '../wire/headers.ts';
import { destinationOf } from '../wire/key.ts';
import { queryAtOnce, queryOf, withoutParams } from '../wire/url.ts';
import { toMethodError, userChangeErrorOf } from './error.ts';
import { copyMethod, type Method } from './method.ts';
import { METHOD_RULES } from './option-rules.ts';
import { isSomebody, ownerOf } from './place.ts';
import { setUpPlugins } from './plugin.ts';
import { keyProofOf, variantOf, weakVariantOf } from './variant.ts';

/** A send's copy of its method, as `beforeRequest` and the plugins have left it. */
export interface Prepared extends Variants {
  outgoing: Method;
  /** Its address and body if they were edited, and what a request scope adds. Else empty. */
  edits: string;
  /** Whether `edits` tells it from every request that ended up otherwise. */
  hasSureEdits: boolean;
}

export const mayBeEdited = ({ config }: Method): boolean => Boolean(config.beforeRequest) || config.plugins.length > 0;

/** The copy for one send. It keeps the method's key, whatever becomes of its parts. */
export const copyForSending = (method: Method, key = method.key): Method => {
  const outgoing = copyMethod(method);
  outgoing.keyProof = keyProofOf(method);
  outgoing.original = method;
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
    const describeScope = outgoing.client.state().scope?.equip?.(outgoing);
    if (mayBeEdited(outgoing)) await edit(outgoing);
    const after = isWatched ? destinationOf(outgoing) : '';
    let edits = after === before ? '' : `\n\n${after}`;
    if ((paramsSerializer ?? bodySerializer) && outgoing.isRead && !ignoresEdits)
      edits += await serializedPartsOf(outgoing);
    edits += describeScope?.() ?? '';
    const variant = variantOf(outgoing, mergeHeaders(outgoing.config.headers), edits);
    const weak = (): string => weakVariantOf(outgoing, edits);
    return { outgoing, edits, variant, weak, hasSureEdits: after !== undefined };
  } catch (error) {
    throw toMethodError(outgoing, error);
  }
};

/** What a method would be sent as now. */
export const prepareCopy = (method: Method): Promise<Prepared> => prepare(copyForSending(method));
