import type { MethodConfig } from '../core/send/options.ts';

/* What the calls of `reqwell/api` and of `reqwell/openapi` have in common. */

/** A part of a call, which may be left out if it takes what stands in for it then. */
export type Part<Name extends string, Value, Absent = {}> = Absent extends Value
  ? { [Key in Name]?: Value }
  : { [Key in Name]: Value };

/** The argument of a call, which may be left out if its input needs nothing. */
export type CallArguments<Input, Config> = {} extends Input ? [call?: Input & Config] : [call: Input & Config];

/** The method config that a call takes besides its input. Its `responseType` is a type parameter. */
export interface CallConfig<Data, Body, Type> extends Omit<
  MethodConfig<Data, Body>,
  'params' | 'headers' | 'responseType'
> {
  /** Any but `json` changes the type of the data. Default: chosen by the response's content type. */
  responseType?: Type;
}

interface DataByResponseType {
  text: string;
  blob: Blob;
  arrayBuffer: ArrayBuffer;
  formData: FormData;
  stream: ReadableStream<Uint8Array>;
  response: Response;
}

/** The data under a `responseType`. With `json`, or where it is not known, it is what was declared. */
export type DataAs<Type, Declared> = [Type] extends [keyof DataByResponseType] ? DataByResponseType[Type] : Declared;

/** Like `NoInfer`, but it leaves no wrapper around the type that users get. */
export type Uninferred<Value> = [Value][Value extends unknown ? 0 : never];
