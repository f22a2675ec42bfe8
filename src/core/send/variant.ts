import { hash, strongHash } from '../values/hash.ts';
import { canonicalHeaders, isAmong, mergeHeaders } from '../wire/headers.ts';
import { keyDetailsOf } from '../wire/key.ts';
import type { Method } from './method.ts';
import type { MethodSettings } from './options.ts';

/* A request's variant is a digest of all that its key leaves out, and that an answer must match. */

const isVaried = ({ vary, unvaried }: MethodSettings, header: string): boolean =>
  isAmong(header, vary) && header.toLowerCase() !== unvaried?.toLowerCase();

/** Cookies are no header that a page can see, but it can leave them out. */
const cookieUseOf = ({ config, client }: Method): string =>
  (config.credentials === 'omit') === (client.options.credentials === 'omit') ? '' : `\n${config.credentials}`;

export const variedPartsOf = (method: Method, headers: Record<string, string>): string =>
  canonicalHeaders(headers, name => isVaried(method.config, name)) + cookieUseOf(method);

/** On a server, the part of a key that is only a weak digest there. A `key` of the app's own has none. */
export const keyProofOf = (method: Method): string => {
  const { config, keyProof, isRead } = method;
  const isReused = isRead || config.cacheFor || config.shareRequest;
  if (keyProof !== undefined || !strongHash || config.key || !isReused) return keyProof ?? '';
  const details = keyDetailsOf(method);
  return details && `\n\n${strongHash(details)}`;
};

export const variantOf = (method: Method, headers: Record<string, string>, edits = ''): string => {
  const text = variedPartsOf(method, headers) + edits + keyProofOf(method);
  return strongHash && text ? strongHash(text) : hash(text);
};

/** What the variant is in a record that a browser has stored, or version 1 of a server's formats. */
export const weakVariantOf = (outgoing: Method, edits: string): string =>
  hash(variedPartsOf(outgoing, mergeHeaders(outgoing.config.headers)) + edits);
