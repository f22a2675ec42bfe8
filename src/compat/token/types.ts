import type { AlovaMethod, AlovaRequestAdapter, AlovaResponded, Arg, Unchecked } from '../types.ts';

/** A method has the role if one of these fields of its `meta` has the value, or matches the RegExp. */
export type MetaMatches = Arg;

type Handler<Raw> = (response: Raw, method: AlovaMethod) => unknown;

export type RoleHandler<Raw> = Handler<Raw> | { handler: Handler<Raw>; metaMatches?: MetaMatches };

export interface Refresher<Args extends unknown[]> {
  isExpired(this: void, ...args: Args): boolean | Promise<boolean>;
  /** Gets a new token. If it throws, the requests that wait for it reject with that error. */
  handler(this: void, ...args: Args): unknown;
  /** Marks the request that it sends. Default: `{ authRole: 'refreshToken' }`. */
  metaMatches?: MetaMatches;
}

export interface TokenAuthenticationOptions<Raw = Response> {
  /** Marks the requests that need no token. Default: `{ authRole: null }`. */
  visitorMeta?: MetaMatches;
  /** Gets the response to a request that is marked `{ authRole: 'login' }`. */
  login?: RoleHandler<Raw>;
  /** Gets the response to a request that is marked `{ authRole: 'logout' }`. */
  logout?: RoleHandler<Raw>;
  /** Puts the token into every request but a visitor's and a login. */
  assignToken?(this: void, method: AlovaMethod): unknown;
}

export interface ClientTokenAuthenticationOptions<Raw = Response> extends TokenAuthenticationOptions<Raw> {
  refreshToken?: Refresher<[method: AlovaMethod]>;
}

export interface ServerTokenAuthenticationOptions<Raw = Response> extends TokenAuthenticationOptions<Raw> {
  /** For an adapter that resolves with a 401, as fetch does. */
  refreshTokenOnSuccess?: Refresher<[response: Raw, method: AlovaMethod]>;
  /** For an adapter that rejects with a 401, as axios does. */
  refreshTokenOnError?: Refresher<[error: Unchecked, method: AlovaMethod]>;
}

export interface Waiter {
  method: AlovaMethod;
  /** Lets it go on without waiting for the refresh. */
  resolve(this: void): void;
}

export interface TokenAuthenticationResult<Raw = Response> {
  /** Gives the client's `beforeRequest`, which ends in the app's own. */
  onAuthRequired(this: void, beforeRequest?: (method: AlovaMethod) => unknown): (method: AlovaMethod) => Promise<void>;
  /** Gives the client's `responded`, which ends in the app's own. */
  onResponseRefreshToken(this: void, responded?: Handler<Raw> | AlovaResponded<Raw>): AlovaResponded<Raw>;
  /** The requests that wait for a refresh. */
  waitingList: Waiter[];
}

type RawOf<Adapter> = Adapter extends (...args: never[]) => { response(): infer Raw } ? Awaited<Raw> : never;

/** What an adapter, or the adapter of a factory, resolves with. */
export type ResponseOf<Adapter> = Adapter extends (...args: never[]) => infer Made
  ? Made extends (...args: never[]) => unknown
    ? RawOf<Made>
    : RawOf<Adapter>
  : never;

export type FetchAdapter = AlovaRequestAdapter<unknown, Response, Headers>;
