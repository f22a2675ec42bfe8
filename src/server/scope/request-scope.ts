import { AsyncLocalStorage } from 'node:async_hooks';
import { setScopeResolver, type ScopeResolver } from '../../core/client/state.ts';
import { Method } from '../../core/send/method.ts';
import { isObject, isThenable } from '../../core/values/kinds.ts';
import { FUNCTION, readOptions, rule, type Rules } from '../../core/values/options.ts';
import type { Forwarding } from './forwarding.ts';
import { stateIn, type Scope } from './scope.ts';

export interface ScopeOptions {
  /**
   * Those of the request that is being handled. Its cookie, authorization and language go with the requests
   * to the app's own origin and to the client's `origins`. Default: none.
   */
  headers?: { get(name: string): string | null } | Record<string, string | string[] | undefined>;
  /** What the fetch adapter uses, unless it was given its own. Default: the global `fetch`. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /** The app's own address, which relative URLs resolve against. Never make it from the `Host` header. */
  baseURL?: string | URL;
}

const RULES: Rules = {
  headers: rule(
    'a Headers or an object of headers',
    value => isObject(value) && !isThenable(value) && !Array.isArray(value),
  ),
  fetch: FUNCTION,
  baseURL: rule(
    'an absolute URL, such as http://localhost:3000',
    value => /^https?:\/\//i.test(`${value}`) && URL.canParse(`${value}`),
  ),
};

const scopes = /* @__PURE__ */ new AsyncLocalStorage<Scope>();

let findAmbientScope: (() => Scope | undefined) | undefined;

export const currentScope = (): Scope | undefined => scopes.getStore() ?? findAmbientScope?.();

const resolve: ScopeResolver = (shared, options) => {
  const scope = currentScope();
  return scope ? stateIn(scope, shared, options) : shared;
};

/** For a framework that knows which request it is handling, and lets nothing wrap it. */
export const setAmbientScope = (find: () => Scope | undefined): void => {
  findAmbientScope = find;
  setScopeResolver(resolve);
};

export type Outcome<Result> = Result extends Method<infer Data> ? Promise<Data> : Result;

export const runInScope = <Result>(scope: Scope, work: () => Result): Outcome<Result> => {
  setScopeResolver(resolve);
  return scopes.run(scope, () => {
    const result = work();
    // A method is sent where it is awaited, which would be outside the scope.
    return (result instanceof Method ? result.send() : result) as Outcome<Result>;
  });
};

export const headerReaderFor =
  (headers: NonNullable<ScopeOptions['headers']>): NonNullable<Forwarding['header']> =>
  name => {
    if (typeof headers.get === 'function') return headers.get(name);
    const value: string | string[] | undefined = Object.entries(headers).find(
      ([other]) => other.toLowerCase() === name,
    )?.[1];
    return Array.isArray(value) ? value.join(name === 'cookie' ? '; ' : ', ') : value;
  };

/**
 * Runs `work`, and all that it starts, with a private L1, flights and snapshots for every client.
 * Inside another scope, the options that it leaves out are that one's.
 *
 * @example
 * const todos = await withRequestScope(() => getTodos(), { headers: request.headers, baseURL: 'http://localhost:3000' });
 */
export const withRequestScope = <Result>(work: () => Result, options?: ScopeOptions): Outcome<Result> => {
  const { headers, fetch, baseURL } = readOptions<ScopeOptions>('withRequestScope', RULES, options, {});
  const outer = currentScope()?.forwarding;
  const forwarding = {
    header: headers ? headerReaderFor(headers) : outer?.header,
    fetch: fetch ?? outer?.fetch,
    baseURL: baseURL?.toString() ?? outer?.baseURL,
  };
  const forwards = Object.values(forwarding).some(Boolean);
  return runInScope({ states: new WeakMap(), forwarding: forwards ? forwarding : undefined }, work);
};
