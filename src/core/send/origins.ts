import { advise } from '../values/advice.ts';
import { headerIn, isAmong, mergeHeaders } from '../wire/headers.ts';
import type { RequestElements } from '../wire/request.ts';
import { NO_PAGE, originOf } from '../wire/url.ts';
import type { Method } from './method.ts';
import type { ClientSettings } from './options.ts';

/** A language tells answers apart, but not users. */
export const isCredential = ({ config }: Method, header: string): boolean =>
  isAmong(header, config.vary) && !/^accept/i.test(header);

export const isListedOrigin = ({ baseURL, origins = [] }: ClientSettings, url: string): boolean =>
  [baseURL, ...origins].map(originOf).includes(originOf(url));

/** A header that the method itself was given is meant for its URL. */
const credentialsAmong = (method: Method, headers: Record<string, string>): string[] => {
  const own = mergeHeaders(method.config.ownHeaders);
  return Object.keys(headers)
    .filter(name => isCredential(method, name) || /^(authorization|cookie)$/i.test(name))
    .filter(name => headerIn(own, name.toLowerCase()) !== headers[name]);
};

const mayLeadElsewhere = ({ url, baseURL, client }: Method): boolean =>
  baseURL !== client.options.baseURL || /^[^/?#]*\/\//.test(url);

const adviseOnOrigins = (method: Method, { url, headers }: RequestElements): void => {
  const { options } = method.client;
  if (options.origins || options.trustsOptions || originOf(options.baseURL) === NO_PAGE || isListedOrigin(options, url))
    return;
  if (credentialsAmong(method, headers).length === 0) return;
  advise(
    `The client for ${originOf(options.baseURL)} has sent its credentials to another origin. List the origins that may have them in its \`origins\`, which may be empty.`,
  );
};

/** The headers that a request may take to its URL. Where a client lists `origins`, its credentials go to no other. */
export const headersForOrigin = (method: Method, request: RequestElements): Record<string, string> => {
  const { options } = method.client;
  const { url, headers } = request;
  try {
    if (process.env.NODE_ENV !== 'production' && mayLeadElsewhere(method)) adviseOnOrigins(method, request);
  } catch {
    // There is neither a bundler nor a `process` to say that this is development.
  }
  if (!options.origins || isListedOrigin(options, url)) return headers;
  return mergeHeaders(headers, Object.fromEntries(credentialsAmong(method, headers).map(name => [name, null])));
};
