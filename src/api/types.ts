import type { Method } from '../core/send/method.ts';
import type { MethodConfig, Params } from '../core/send/options.ts';
import type { MethodError } from '../core/send/result.ts';
import type { HeadersInput } from '../core/wire/headers.ts';
import type { ResponseType } from '../core/wire/read-body.ts';
import type { CallArguments, CallConfig, DataAs, Part, Uninferred } from './call-types.ts';
import type { PathValue } from './path.ts';
import type { ParameterOf, RequiredParameterOf, Route } from './route.ts';
import type { InputOf, OutputOf, ResponseSchema, Schema, SchemasByStatus, StandardSchema } from './schema.ts';

/**
 * What all the endpoints of an API have in common.
 *
 * @example
 * const defaults = { timeout: 5000, errors: { default: Problem } } satisfies ApiDefaults;
 */
export interface ApiDefaults extends Omit<MethodConfig, 'params' | 'name' | 'key' | 'transform' | 'headers'> {
  /** A schema for the headers of a call, or the headers that every call sends. */
  headers?: Schema | HeadersInput;
  /** The body of each error status, or of any other under `default`. */
  errors?: SchemasByStatus;
}

/**
 * An endpoint's schemas, and the method config of all its calls.
 *
 * @example
 * const spec = { body: NewUser, response: User, timeout: 5000 } satisfies EndpointSpec;
 */
export interface EndpointSpec extends ApiDefaults {
  /** Default: its place in the tree, such as `users.get`. */
  name?: string;
  path?: Schema;
  query?: Schema;
  body?: Schema;
  /** One schema, or one for each status. */
  response?: ResponseSchema;
}

/**
 * A route and its schemas, ready for `defineApi`.
 *
 * @example
 * const routeOf = ({ route }: Endpoint) => route;
 */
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

type Declared<Spec, Name extends string, Otherwise> = Spec extends { [Key in Name]: infer Given extends Schema }
  ? InputOf<Given>
  : Otherwise;

type Flat<Fields> = { [Name in keyof Fields]: Fields[Name] } & {};

type PathFor<Text extends string> = Flat<
  Record<RequiredParameterOf<Text>, PathValue> & {
    [Name in Exclude<ParameterOf<Text>, RequiredParameterOf<Text>>]?: PathValue | null | undefined;
  }
>;

type PathPart<Text extends string, Spec> = [ParameterOf<Text>] extends [never]
  ? { path?: never }
  : Part<'path', Declared<Spec, 'path', PathFor<Text>>>;

export type InputFor<Text extends string, Spec> = Flat<
  PathPart<Text, Spec> &
    Part<'query', Declared<Spec, 'query', Params>> &
    Part<'headers', Declared<Spec, 'headers', HeadersInput>> &
    (Text extends BodylessRoute ? { body?: never } : Part<'body', Declared<Spec, 'body', unknown>, undefined>)
>;

/** What the defaults add to the input of every call. */
export type HeadersFor<Defaults> = Defaults extends { headers: infer Given extends Schema }
  ? Part<'headers', InputOf<Given>>
  : unknown;

/** A Standard Schema does not run on a body that is still to be read, so it can only say more exactly what that is. */
type UnreadOutputOf<Given, Unread> = Given extends StandardSchema
  ? [OutputOf<Given>] extends [Unread]
    ? OutputOf<Given>
    : Unread
  : OutputOf<Given>;

type SchemaIn<Response> = Response extends Schema ? Response : Response[keyof Response];

type CheckedData<Response, Type> = [Type] extends ['stream' | 'response']
  ? UnreadOutputOf<SchemaIn<Response>, DataAs<Type, never>>
  : OutputOf<SchemaIn<Response>>;

type ResponseTypeIn<Spec> = Spec extends { responseType: infer Type } ? Type : undefined;

export type DataFor<Spec> = Spec extends { response: infer Given }
  ? CheckedData<Given, ResponseTypeIn<Spec>>
  : DataAs<ResponseTypeIn<Spec>, unknown>;

export type ErrorsFor<Spec> = Spec extends { errors: infer Given }
  ? { [Status in keyof Given]: OutputOf<Given[Status]> }
  : {};

/** The data of one call, before its `transform`. */
type CallData<Data, Response, Type> = undefined extends Response ? DataAs<Type, Data> : CheckedData<Response, Type>;

type TransformedOr<Transformed, Data> = [Transformed] extends [never] ? Data : Uninferred<Transformed>;

interface OwnResponse<Response> {
  /** Takes the place of the endpoint's. Such a call is cached only if it is given a `key`. */
  response?: Response;
}

/**
 * An endpoint bound to a client. Calling it makes a method, and sends nothing.
 *
 * @example
 * const first = (list: Call<{}, User[], {}>) => list({ transform: users => users[0] });
 */
export interface Call<Input, Data, Errors> {
  <
    Transformed = never,
    Response extends ResponseSchema | undefined = undefined,
    Type extends ResponseType = ResponseType,
  >(
    ...call: CallArguments<Input, CallConfig<Transformed, CallData<Data, Response, Type>, Type> & OwnResponse<Response>>
  ): Method<TransformedOr<Transformed, CallData<Data, Response, Type>>, Errors>;
  /** For the type checker alone. */
  readonly '~types'?: { input: Input; data: Data; errors: Errors };
}

/**
 * What `defineApi` gives for a tree of endpoints.
 *
 * @example
 * const getMe = (api: Api<typeof tree>) => api.users.me();
 */
export type Api<Tree, SharedErrors = {}, SharedInput = unknown> = {
  readonly [Name in keyof Tree]: Tree[Name] extends Endpoint<infer Input, infer Data, infer Errors>
    ? Call<Input & SharedInput, Data, Flat<Errors & Omit<SharedErrors, keyof Errors>>>
    : Api<Tree[Name], SharedErrors, SharedInput>;
};

type Typed = Pick<Endpoint, '~types'>;

/**
 * The `path`, `query`, `body` and `headers` that an endpoint takes.
 *
 * @example
 * type NewUser = InferInput<typeof api.users.create>['body'];
 */
export type InferInput<Of extends Typed> = NonNullable<Of['~types']>['input'];

/**
 * The data that an endpoint gives.
 *
 * @example
 * type User = InferData<typeof api.users.get>;
 */
export type InferData<Of extends Typed> = NonNullable<Of['~types']>['data'];

/**
 * Every way that an endpoint can fail, as a union to narrow by `kind` and `status`.
 *
 * @example
 * type NotFound = Extract<InferError<typeof api.users.get>, { status: 404 }>;
 */
export type InferError<Of extends Typed> = MethodError<NonNullable<Of['~types']>['errors']>;
