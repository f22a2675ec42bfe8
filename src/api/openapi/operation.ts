import type { StatusStartingWith } from '../../core/send/result.ts';
import type { HeadersInput } from '../../core/wire/headers.ts';
import type { Part } from '../call-types.ts';
import type { PathValue } from '../path.ts';

/* What one operation takes and gives, read from the type that openapi-typescript writes for it. */

type WithParameters<Media extends string> = Media | `${Media};${string}`;

type Json = WithParameters<'application/json'>;

/** With the widest range, which some servers' documents give for JSON. */
type AnyJson = WithParameters<`${string}${'/' | '+'}json` | '*/*'>;

type Multipart = WithParameters<'multipart/form-data'>;

type UrlEncoded = WithParameters<'application/x-www-form-urlencoded'>;

/** What the core decodes as text. */
type Textual = `text/${string}` | `${string}${'json' | '/xml' | '+xml' | 'urlencoded'}${string}`;

type Bytes = Blob | ArrayBuffer | ArrayBufferView | ReadableStream<Uint8Array>;

type ParametersIn<Operation, Place extends string> = Operation extends { parameters: { [Key in Place]?: infer Given } }
  ? unknown extends Given
    ? never
    : NonNullable<Given>
  : never;

type NamesIn<Route> = Route extends `${string}{${infer Name}}${infer Rest}` ? Name | NamesIn<Rest> : never;

/** A document may forget to declare a parameter that its route has. */
type PathPart<
  Route,
  Declared,
  Missing extends string = Exclude<NamesIn<Route>, [Declared] extends [never] ? never : keyof Declared>,
> = [Missing] extends [never]
  ? DeclaredPart<'path', Declared>
  : { path: Record<Missing, PathValue> & ([Declared] extends [never] ? unknown : Declared) };

type DeclaredPart<Name extends string, Declared> = [Declared] extends [never]
  ? { [Key in Name]?: never }
  : Part<Name, Declared>;

type HeaderValue = string | number | boolean | null | undefined;

type Unsupplied<Declared, Supplied extends string> = [Supplied] extends [never]
  ? Declared
  : Omit<Declared, Supplied> & Partial<Declared>;

/** Any others may be sent beside those that are declared. */
type HeadersPart<Declared, Supplied extends string> = Part<
  'headers',
  Unsupplied<Declared, Supplied> & Record<string, HeaderValue | readonly HeaderValue[]>
>;

/** The generator types a file as `string`, so any text field may be one. */
type OrFile<Value> = string extends Value ? Value | Blob : Value;

type FileField<Value> = Value extends readonly (infer Item)[] ? readonly OrFile<Item>[] : OrFile<Value>;

type WithFiles<Fields> = { [Name in keyof Fields]: FileField<Fields[Name]> };

/** Nothing writes an object as XML, for one, so such a body is text that the app has written. */
type Raw<Media, Declared> = [Media, Declared] extends [Textual, object] ? string : string | Bytes;

type BodyAs<Media, Declared> = Media extends Multipart
  ? WithFiles<Declared> | FormData
  : Media extends '*/*'
    ? OrFile<Declared>
    : Media extends AnyJson | UrlEncoded
      ? Declared
      : Raw<Media, Declared>;

/** The types are gone at run time, so a call has to name any media type but JSON. A range such as `image/*` is left to the Blob. */
type TypeHeader<Media> = Media extends Json
  ? { 'Content-Type'?: Media | 'application/json' }
  : Media extends `${string}*${string}`
    ? {}
    : { 'Content-Type': Media };

type PlainHeadersPart<Declared, Supplied extends string> = keyof Declared extends never
  ? { headers?: HeadersInput }
  : HeadersPart<Declared, Supplied>;

/** The body and the headers together, for each media type that the operation takes. */
type ContentParts<Content, Headers, Supplied extends string> = {
  [Media in keyof Content]-?: { body: BodyAs<Media, Content[Media]> } & HeadersPart<
    Headers & TypeHeader<Media>,
    Supplied
  >;
}[keyof Content];

type WithoutBody<Headers, Supplied extends string> = { body?: undefined } & PlainHeadersPart<Headers, Supplied>;

type HeadersIn<Operation, Declared = ParametersIn<Operation, 'header'>> = [Declared] extends [never] ? {} : Declared;

type BodyParts<Operation, Headers, Supplied extends string> = Operation extends {
  requestBody: { content: infer Content };
}
  ? ContentParts<Content, Headers, Supplied>
  : Operation extends { requestBody?: undefined }
    ? WithoutBody<Headers, Supplied>
    : Operation extends { requestBody?: { content: infer Content } }
      ? ContentParts<Content, Headers, Supplied> | WithoutBody<Headers, Supplied>
      : WithoutBody<Headers, Supplied>;

/** The `path`, `query`, `headers` and `body` of a call. A GET or a HEAD can carry no body, whatever the document says. */
export type InputOf<Operation, Route, Verb, Supplied extends string> = PathPart<
  Route,
  ParametersIn<Operation, 'path'>
> &
  DeclaredPart<'query', ParametersIn<Operation, 'query'>> &
  BodyParts<Verb extends 'get' | 'head' ? {} : Operation, HeadersIn<Operation>, Supplied>;

/** A body as it is decoded. Of several media types, JSON is the one that is expected. */
type Decoded<Content, JsonMedia extends keyof Content = keyof Content & AnyJson> = [JsonMedia] extends [never]
  ? TextOrBlob<keyof Content>
  : Content[JsonMedia];

/** These are text when awaited and messages when streamed, whose type `parse` gives. */
type Streamed = WithParameters<'text/event-stream' | `${string}${'ndjson' | 'jsonl'}`>;

type TextOrBlob<Media> = Media extends Streamed ? unknown : Media extends Textual ? string : Blob;

type BodyOf<Response, Undeclared> = Response extends { content: infer Content } ? Decoded<Content> : Undeclared;

type ResponsesOf<Operation> = Operation extends { responses: infer Responses } ? Responses : {};

type Success = StatusStartingWith<2> | '2XX' | '2xx';

type DataIn<Responses, Status extends keyof Responses = Extract<keyof Responses, Success>> = [Status] extends [never]
  ? Responses extends { default: infer Response }
    ? BodyOf<Response, unknown>
    : unknown
  : BodyOf<Responses[Status], undefined>;

/** The body of any success. Where none is declared, `default` stands for it. */
export type DataOf<Operation, Verb> = Verb extends 'head' ? undefined : DataIn<ResponsesOf<Operation>>;

/** A range such as `4XX` stands for those of its statuses that are not declared by themselves. */
type ErrorStatusesOf<Key, Declared> = Key extends Success
  ? never
  : Key extends `${infer First extends number}${'XX' | 'xx'}`
    ? Exclude<StatusStartingWith<First>, Declared>
    : Key;

type ErrorsIn<Responses> = {
  -readonly [Key in keyof Responses as ErrorStatusesOf<Key, keyof Responses>]: BodyOf<Responses[Key], unknown>;
} & {};

/** The body of each error status, and of any other under `default`. */
export type ErrorsOf<Operation> = ErrorsIn<ResponsesOf<Operation>>;
