import type { Label } from '../../core/cache/labels.ts';
import { hash } from '../../core/hash.ts';
import { keyOf, variantOf } from '../../core/key.ts';
import type { Method } from '../../core/method.ts';
import { ownHeadersOf } from '../../core/own-headers.ts';

export const FORMAT_VERSION = 1;

/** One entry, on its way from a server to a browser. */
export interface Sent {
  id: string;
  data: unknown;
  /** How long it is still fresh, in ms, since the two clocks may disagree. */
  lifetime: number;
  tag?: string | number;
  /** A `hitSource` that is a method is only `k`, since its key differs between the two sides. */
  labels: Label[];
}

export interface Payload {
  version: number;
  entries: Sent[];
}

/**
 * What a method is known by on both sides: a digest of its key, less what a server and a browser
 * have differently, which is the base URL, the client's headers and the `vary` headers.
 */
export const portableIdOf = (method: Method): string => {
  const { type, url, data, config } = method;
  const isVaried = (name: string): boolean => variantOf(method, { [name]: '' }) !== variantOf(method, {});
  const headers = ownHeadersOf(method, name => !isVaried(name));
  const portable = { type, url, data, baseURL: '/', config: { ...config, headers } };
  return hash(config.key ?? keyOf(portable as Method));
};
