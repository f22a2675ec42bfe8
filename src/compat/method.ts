import { Method } from '../core/send/method.ts';
import { cacheForVerb } from '../core/send/settings.ts';
import { isPlain } from '../core/values/kinds.ts';
import { keyOf } from '../core/wire/key.ts';
import { isSafeVerb, type MethodType } from '../core/wire/request.ts';
import { setCacheFor } from './cache.ts';
import { describeParams } from './params.ts';
import { afterRejections, promiseOf } from './sends.ts';
import type { Alova, AlovaConfig, AlovaMethod } from './types.ts';

const members = {
  get context(): unknown {
    return this.client;
  },
  get promise(): Promise<unknown> | undefined {
    return promiseOf(this);
  },
  get hitSource(): unknown {
    const { hitSource } = this.config;
    return hitSource && [hitSource].flat().map(source => (source instanceof Method ? source.key : source));
  },
  set hitSource(sources: unknown) {
    Object.assign(this.config, { hitSource: sources });
  },
  setName(name: string | number): void {
    Object.assign(this.config, { name });
  },
  generateKey(): string {
    return keyOf(this);
  },
} satisfies ThisType<Method>;

/**
 * Gives `Method` itself alova's members, since a subclass would leave out what `new Method()` makes.
 * One that the app has put there stays: that is how alova's keys are customized.
 */
export const addAlovaMembers = (): void => {
  for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(members)))
    if (!(name in Method.prototype)) Object.defineProperty(Method.prototype, name, { ...member, enumerable: false });
};

/** Moves aside the options that mean something else to the core. A second call changes nothing. */
export const translateConfig = (method: AlovaMethod): void => {
  const { config } = method;
  setCacheFor(method, config.cacheFor);
  config.params ??= {};
  config.headers ??= {};
  // As from `snapshots.match(name, false)`, when it finds nothing.
  if (Array.isArray(config.hitSource)) config.hitSource = config.hitSource.filter(Boolean);
  if (config.paramsSerializer === describeParams) return;
  // It is an option of the adapter, and for axios need not be a function.
  Object.assign(config, { adapterParamsSerializer: config.paramsSerializer, paramsSerializer: describeParams });
};

/**
 * The app's `beforeRequest` as alova calls it. That is after the code that sends has run to its end, so that an effect
 * which sends does not come to depend on what it reads.
 */
export const toBeforeRequest =
  (beforeRequest: (method: AlovaMethod) => unknown) =>
  async (method: Method): Promise<unknown> => {
    const { config } = method as AlovaMethod;
    await Promise.resolve();
    if (config.paramsSerializer === describeParams) config.paramsSerializer = config.adapterParamsSerializer;
    return beforeRequest(method as AlovaMethod);
  };

/** In alova, `new Method()` takes its verb in any case. The core has judged the method by the verb as it was given. */
const capitalizeVerb = (method: Method): void => {
  const type = method.type.toUpperCase() as MethodType;
  if (type === method.type) return;
  method.type = type;
  method.isRead ||= isSafeVerb(type);
  if (method.config.cacheFor === undefined) method.config.cacheFor = cacheForVerb(type, method.client.options);
};

/** What each method of an alova app has of its own, be it made by `new Method()`. */
export const equipMethod = (method: Method): void => {
  capitalizeVerb(method);
  // A `baseURL` in the config is for the adapter alone.
  method.baseURL = method.client.options.baseURL;
  // Not inherited, so that a later change of the client's options leaves them as they are.
  const { timeout, shareRequest } = method.config;
  Object.assign(method.config, { timeout, shareRequest, lastAnswered: {} });
  method.abort = () => {
    Method.prototype.abort.call(method);
    // The body of a raw response may still be streaming when the send is over.
    (method as AlovaMethod).config.lastAnswered?.abort?.();
    return afterRejections(method);
  };
};

export const createMethod = (
  type: MethodType,
  alova: Alova,
  url: string,
  given: AlovaConfig,
  data: unknown,
): AlovaMethod => {
  const method = new Method(type, alova, url, given as never) as AlovaMethod;
  const { config } = method;
  // Not copies: a method made once from a reactive form sends what the form holds at each send.
  method.data = data;
  if (isPlain(given.params)) config.params = given.params;
  // As they were given, since a blank `Content-Type` turns the default one off.
  if (isPlain(given.headers)) config.headers = { ...config.headers, ...given.headers };
  // In alova, `undefined` turns the client's setting off.
  for (const name of ['cacheFor', 'timeout', 'shareRequest'] as const)
    if (name in given) Object.assign(config, { [name]: given[name] });
  translateConfig(method);
  if (method.generateKey !== members.generateKey) config.key ??= method.generateKey();
  return method;
};
