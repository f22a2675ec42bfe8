import type { Method } from './method.ts';
import { queryOf, urlOf } from './wire/url.ts';

export const MASK = '***';

const CREDENTIAL =
  /auth(?!ors?\b|or[_-]?(id|name))|cookie|token|secret|passw|session|signature|credential|jwt|(api|access|private).?key|^(key|sig|code)$/i;

export const isCredentialName = (name: string): boolean => CREDENTIAL.test(name);

/** Whatever an app lists in `vary` tells its users apart, and so counts as a credential. */
export const isCredentialHeader = (name: string, { config: { vary } }: Method): boolean => {
  const isVaried =
    vary instanceof RegExp
      ? RegExp(vary, 'i').test(name)
      : vary.some(each => each.toLowerCase() === name.toLowerCase());
  return isCredentialName(name) || (isVaried && !/^accept/i.test(name));
};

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
    return maskUrl(urlOf(method, queryOf(method)));
  } catch {
    // Its params cannot be written, which sending it reports.
    return maskUrl(urlOf(method, ''));
  }
};
