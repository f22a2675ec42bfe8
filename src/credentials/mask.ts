import type { Method } from '../core/send/method.ts';
import { isCredential } from '../core/send/origins.ts';
import { queryAtOnce, urlOf } from '../core/wire/url.ts';

export const MASK = '***';

const CREDENTIAL =
  /auth(?!ors?\b|or[_-]?(id|name))|cookie|token|secret|passw|session|signature|credential|jwt|(api|access|private).?key|^(key|sig|code)$/i;

export const isCredentialName = (name: string): boolean => CREDENTIAL.test(name);

/** Whatever an app lists in `vary` tells its users apart, and so counts as a credential. */
export const isCredentialHeader = (name: string, method: Method): boolean =>
  isCredentialName(name) || isCredential(method, name);

export const maskHeaders = (method: Method, headers = method.config.headers): Record<string, string> =>
  Object.fromEntries(
    Object.entries(headers).map(([name, value]) => [name, isCredentialHeader(name, method) ? MASK : value]),
  );

export const maskUrl = (url: string): string =>
  url
    .replace(/\/\/[^/?#]*@/, `//${MASK}@`)
    .replace(/([?&])([^=&]*)=[^&]*/g, (pair, start: string, name: string) =>
      isCredentialName(name) ? `${start}${name}=${MASK}` : pair,
    );

/** A method's whole URL, safe to show. */
export const maskedUrlOf = (method: Method): string => {
  try {
    return maskUrl(urlOf(method, queryAtOnce(method.config)));
  } catch {
    // It has no URL, which sending it reports.
    return '';
  }
};
