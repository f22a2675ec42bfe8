import { hash } from '../values/hash.ts';
import { isThenable, type Fields } from '../values/kinds.ts';
import { readOptions } from '../values/options.ts';
import { canonicalHeaders, isAmong, mergeHeaders } from '../wire/headers.ts';
import { destinationOf } from '../wire/key.ts';
import { toMethodError, userChangeErrorOf } from './error.ts';
import { copyMethod, type Method } from './method.ts';
import { METHOD_RULES } from './option-rules.ts';
import type { MethodSettings } from './options.ts';
import { ownerOf } from './place.ts';
import { setUpPlugins } from './plugin.ts';

/** A send's copy of its method, as `beforeRequest` and the plugins have left it. */
export interface Prepared {
  outgoing: Method;
  /** Its address and body, if they were edited. Else empty. */
  edits: string;
  /** Whether `edits` tells it from every request that ended up otherwise. */
  isSure: boolean;
  /** A digest of the edits and the `vary` headers: all that the key leaves out, and an answer must match. */
  variant: string;
}

export const isVaried = ({ vary, unvaried }: MethodSettings, header: string): boolean =>
  isAmong(header, vary) && header.toLowerCase() !== unvaried?.toLowerCase();

export const variantOf = (config: MethodSettings, headers: Record<string, string>, edits = ''): string =>
  hash(canonicalHeaders(headers, name => isVaried(config, name)) + edits);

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
  if (mayBeLate && owner !== undefined && (ownerOf(config) ?? owner) !== owner) throw userChangeErrorOf(outgoing);
  const changed = Object.entries(outgoing.config).filter(([name, value]) => value !== before[name]);
  if (!config.trustsOptions) readOptions(type, METHOD_RULES, Object.fromEntries(changed), outgoing.config);
};

/** Lets `beforeRequest` and the plugins edit a send's copy, and finds out what they made of it. */
export const prepare = async (outgoing: Method): Promise<Prepared> => {
  const isWatched = mayBeEdited(outgoing) && !outgoing.config.ignoresEdits;
  const before = isWatched ? destinationOf(outgoing) : '';
  try {
    if (mayBeEdited(outgoing)) await edit(outgoing);
    const after = isWatched ? destinationOf(outgoing) : '';
    const edits = after === before ? '' : `\n\n${after}`;
    const variant = variantOf(outgoing.config, mergeHeaders(outgoing.config.headers), edits);
    return { outgoing, edits, variant, isSure: after !== undefined };
  } catch (error) {
    throw toMethodError(outgoing, error);
  }
};

/** The variant that a method would be sent with now. */
export const currentVariantOf = async (method: Method): Promise<string> =>
  (await prepare(copyForSending(method))).variant;
