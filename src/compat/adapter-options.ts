import { CLIENT_RULES } from '../core/client/options.ts';
import type { Method } from '../core/send/method.ts';
import { METHOD_RULES } from '../core/send/option-rules.ts';
import { hasOwn } from '../core/values/kinds.ts';

/* In alova, a method's config is also the options of its adapter, which axios's takes whole. Here it holds more. */

/** What the library itself keeps in a method's config. */
const INTERNAL =
  /^(ownHeaders|paramsSerializer|cacheController|lastAnswered|checkRequest|hasOwnShape|clientParams|unvaried)$/;

/** What it keeps among a client's options, beside those that it has rules for. */
const INTERNAL_TO_CLIENT =
  /^(statesHook|cacheLogger|trustsOptions|ignoresEdits|hasOwnEncoding|isStorable|onMethod|mayHit)$/;

/** The client's options that an adapter has a use for. */
const PASSED_ON = /^(headers|params|timeout|shareRequest|cacheFor|responseType|credentials)$/;

/** Whether a method's option means nothing to the core. */
export const isForAdapter = (name: string): boolean =>
  name === 'baseURL' || !(hasOwn(METHOD_RULES, name) || INTERNAL.test(name));

/**
 * Keeps the client's options out of what an adapter copies from a send's config. With axios, the base URL would take
 * the place of its instance's, and each error would hold the stores, with their passwords.
 */
export const hideClientOptions = ({ config, client }: Method): void => {
  for (const [name, value] of Object.entries(config)) {
    const isCores = (hasOwn(CLIENT_RULES, name) && !PASSED_ON.test(name)) || INTERNAL_TO_CLIENT.test(name);
    if (isCores && value === Reflect.get(client.options, name))
      Object.defineProperty(config, name, { enumerable: false });
  }
};
