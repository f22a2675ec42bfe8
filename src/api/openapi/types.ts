import type { Method } from '../../core/send/method.ts';
import type { MethodConfig } from '../../core/send/options.ts';
import type { ResponseType } from '../../core/wire/read-body.ts';
import type { CallArguments, CallConfig, DataAs, Uninferred } from '../call-types.ts';
import type { DataOf, ErrorsOf, InputOf } from './operation.ts';
import type { QueryStyle } from './query.ts';

type Having<Paths, Item, Route extends keyof Paths = keyof Paths> = Route extends unknown
  ? Paths[Route] extends Item
    ? Route
    : never
  : never;

/** The routes that have an operation for a verb. */
type Routes<Paths, Verb extends string> = Having<Paths, Record<Verb, object>> & string;

/** The names of a document's writes, such as `PUT /pet`. */
type Write<Paths> =
  | `POST ${Routes<Paths, 'post'>}`
  | `PUT ${Routes<Paths, 'put'>}`
  | `PATCH ${Routes<Paths, 'patch'>}`
  | `DELETE ${Routes<Paths, 'delete'>}`;

type HitSource<Paths> = Write<Paths> | RegExp | Method;

interface SharedOptions<Paths> {
  /** The requests whose success makes this one's answer stale: writes of the document, patterns or methods. */
  hitSource?: HitSource<Paths> | readonly HitSource<Paths>[];
  /** Default: OpenAPI's, which is `form` with `explode`. */
  queryStyle?: QueryStyle;
}

/**
 * What all the calls of an API have in common. `cacheFor` and `hitSource` apply only to GET, HEAD and OPTIONS.
 *
 * @example
 * const defaults: OpenApiDefaults<paths> = { timeout: 5000, queryStyle: { explode: false } };
 */
export interface OpenApiDefaults<Paths>
  extends
    Omit<MethodConfig, 'params' | 'name' | 'key' | 'transform' | 'responseType' | 'hitSource'>,
    SharedOptions<Paths> {}

interface Config<Paths, Data, Body, Type>
  extends Omit<CallConfig<Data, Body, Type>, 'hitSource'>, SharedOptions<Paths> {}

type OperationAt<Paths, Route, Verb> = Route extends keyof Paths ? Paths[Route][Verb & keyof Paths[Route]] : unknown;

type BodyAt<Paths, Route, Verb, Type> = DataAs<Type, DataOf<OperationAt<Paths, Route, Verb>, Verb>>;

/** Makes a method, and sends nothing. After a wrong route the rest is not looked at, so that there is one short error. */
type Call<Paths, Verb extends string, Supplied extends string, Known = Routes<Paths, Verb>> = <
  Route extends string,
  Type extends ResponseType = ResponseType,
  Data = BodyAt<Paths, Route, Verb, Type>,
>(
  route: Route extends Known ? Route : Known,
  ...call: [OperationAt<Paths, Route, Verb>] extends [object]
    ? CallArguments<
        InputOf<OperationAt<Paths, Route, Verb>, Route, Verb, Supplied>,
        Config<Paths, Data, BodyAt<Paths, Route, Verb, Type>, Type>
      >
    : [call?: object]
) => Method<Uninferred<Data>, ErrorsOf<OperationAt<Paths, Route, Verb>>>;

/**
 * What `openApi` gives: a function for each verb, which takes a route and makes a method.
 *
 * @example
 * const getPets = (api: OpenApi<paths>) => api.Get('/pets');
 */
export interface OpenApi<Paths, Supplied extends string = never> {
  readonly Get: Call<Paths, 'get', Supplied>;
  readonly Head: Call<Paths, 'head', Supplied>;
  readonly Options: Call<Paths, 'options', Supplied>;
  readonly Post: Call<Paths, 'post', Supplied>;
  readonly Put: Call<Paths, 'put', Supplied>;
  readonly Patch: Call<Paths, 'patch', Supplied>;
  readonly Delete: Call<Paths, 'delete', Supplied>;
}
