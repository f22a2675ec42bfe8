import type { Method } from '../core/send/method.ts';
import type { MethodConfig, Params } from '../core/send/options.ts';
import type { MethodError } from '../core/send/result.ts';
import type { HeadersInput } from '../core/wire/headers.ts';
import type { ParameterOf, Route } from './route.ts';
import type { InputOf, OutputOf, Schema } from './schema.ts';

export type SchemasByStatus = { [status: number]: Schema; default?: Schema };

/** What all the endpoints of an API have in common. */
export interface ApiDefaults extends Omit<MethodConfig, 'params' | 'name' | 'key' | 'transform'> {
  /** The body of each error status, or of any other under `default`. */
  errors?: SchemasByStatus;
}

export interface EndpointSpec extends Omit<ApiDefaults, 'headers'> {
  /** Default: its place in the tree, such as `users.get`. */
  name?: string;
  path?: Schema;
  query?: Schema;
  body?: Schema;
  /** A schema for the headers of a call, or the headers that every call sends. */
  headers?: Schema | HeadersInput;
  /** One schema, or one for each status. */
  response?: Schema | SchemasByStatus;
}

/** A route and its schemas, ready for `defineApi`. */
export interface Endpoint<Input = unknown, Data = unknown, Errors = unknown> {
  readonly route: Route;
  readonly spec: EndpointSpec;
  /** For the type checker alone. */
  readonly '~types'?: { input: Input; data: Data; errors: Errors };
}

export interface EndpointTree {
  readonly [name: string]: Endpoint | EndpointTree;
}

export type BodylessRoute = `${'GET' | 'HEAD' | 'OPTIONS'} ${string}`;

/** A part of a call, which may be left out if its schema takes what stands in for it then. */
type Part<Name extends string, Value, Absent = {}> = Absent extends Value
  ? { [Key in Name]?: Value }
  : { [Key in Name]: Value };

type Declared<Spec, Name extends string, Otherwise> = Spec extends { [Key in Name]: infer Given extends Schema }
  ? InputOf<Given>
  : Otherwise;

type PathPart<Text extends string, Spec> = [ParameterOf<Text>] extends [never]
  ? { path?: never }
  : Part<'path', Declared<Spec, 'path', Record<ParameterOf<Text>, string | number | bigint>>>;

type Flat<Fields> = { [Name in keyof Fields]: Fields[Name] } & {};

export type InputFor<Text extends string, Spec> = Flat<
  PathPart<Text, Spec> &
    Part<'query', Declared<Spec, 'query', Params>> &
    Part<'headers', Declared<Spec, 'headers', HeadersInput>> &
    (Text extends BodylessRoute ? { body?: never } : Part<'body', Declared<Spec, 'body', unknown>, undefined>)
>;

export type DataFor<Spec> = Spec extends { response: infer Given }
  ? OutputOf<Given extends Schema ? Given : Given[keyof Given]>
  : unknown;

export type ErrorsFor<Spec> = Spec extends { errors: infer Given }
  ? { [Status in keyof Given]: OutputOf<Given[Status]> }
  : {};

type CallConfig<Data, Body> = Omit<MethodConfig<Data, Body>, 'params' | 'headers'>;

/** Like `NoInfer`, but it leaves no wrapper around the type that users get. */
type Uninferred<Value> = [Value][Value extends unknown ? 0 : never];

/** An endpoint bound to a client. Calling it makes a method, and sends nothing. */
export interface Call<Input, Data, Errors> {
  <Transformed = Data>(
    ...call: {} extends Input
      ? [call?: Input & CallConfig<Transformed, Data>]
      : [call: Input & CallConfig<Transformed, Data>]
  ): Method<Uninferred<Transformed>, Errors>;
  /** For the type checker alone. */
  readonly '~types'?: { input: Input; data: Data; errors: Errors };
}

export type Api<Tree, SharedErrors = {}> = {
  readonly [Name in keyof Tree]: Tree[Name] extends Endpoint<infer Input, infer Data, infer Errors>
    ? Call<Input, Data, Flat<Errors & Omit<SharedErrors, keyof Errors>>>
    : Api<Tree[Name], SharedErrors>;
};

type Typed = Pick<Endpoint, '~types'>;

/** The `path`, `query`, `body` and `headers` that an endpoint takes. */
export type InferInput<Of extends Typed> = NonNullable<Of['~types']>['input'];

export type InferData<Of extends Typed> = NonNullable<Of['~types']>['data'];

/** Every way that an endpoint can fail, as a union to narrow by `kind` and `status`. */
export type InferError<Of extends Typed> = MethodError<NonNullable<Of['~types']>['errors']>;
