import type { Label } from '../../core/cache/labels.ts';
import type { Method } from '../../core/send/method.ts';
import { hash } from '../../core/values/hash.ts';
import { hasOwn } from '../../core/values/kinds.ts';
import { isAmong } from '../../core/wire/headers.ts';
import { keyOf } from '../../core/wire/key.ts';
import { ownHeadersOf, ownParamsOf } from '../../credentials/own-parts.ts';

export const FORMAT_VERSION = 1;

/** One entry, on its way from a server to a browser. */
export interface Sent {
  id: string;
  data: unknown;
  /** How long it is still fresh, in ms, since the two clocks may disagree. It is 0 for a read that is not cached. */
  lifetime: number;
  tag?: string | number;
  /** A `hitSource` that is a method is only its kind, since its key differs between the two sides. */
  labels: Label[];
  /** When its request left, on the server's clock. The first release left it out. */
  askedAt?: number;
  httpStatus?: number;
}

export interface Payload {
  version: number;
  /** On the server's clock. The first release left it out. */
  sentAt?: number;
  entries: Sent[];
}

/**
 * What a method is known by on both sides: a digest of its key, less what a server and a browser
 * have differently, which is the client's base URL, the client's headers and params, and the `vary` headers.
 */
export const portableIdOf = (method: Method): string => {
  const { type, url, data, config, client } = method;
  const baseURL = method.baseURL === client.options.baseURL ? '/' : method.baseURL;
  const { ignoreParams } = config;
  const params = ownParamsOf(method);
  const headers = ownHeadersOf(method, name => !isAmong(name, config.vary));
  const responseType = hasOwn(config, 'responseType') ? config.responseType : undefined;
  return hash(
    config.key ?? keyOf({ type, url, data, baseURL, config: { params, ignoreParams, headers, responseType } }),
  );
};
