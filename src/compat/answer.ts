import type { RequestError } from '../core/send/error.ts';
import { toResponded, type MethodSettings } from '../core/send/options.ts';
import { isObject, typeNameOf } from '../core/values/kinds.ts';
import type { AlovaMethod, AlovaResponded, Arg } from './types.ts';

/** Stands for `undefined`, which from `onError` would tell the core to fail. */
const NOTHING = /* @__PURE__ */ Symbol('nothing');

/** What the server answered when a failed send was made again with a new token, by the method of that send. */
export const resentAnswers = /* @__PURE__ */ new WeakMap<object, { body: unknown }>();

/** The adapter's error, by the one that `responded.onError` threw in its place. */
export const adapterErrors = /* @__PURE__ */ new WeakMap<object, unknown>();

const BODY_READERS = ['json', 'text', 'blob', 'bytes', 'arrayBuffer', 'formData'] as const;

/** Lets all who are given a cached response read its body. The core would not cache what it knows for a Response. */
const makeRereadable = (response: Response): Response => {
  for (const name of BODY_READERS)
    Object.defineProperty(response, name, { value: () => response.clone()[name](), configurable: true });
  return Object.defineProperty(response, Symbol.toStringTag, { value: 'Rereadable' });
};

/** The error that the adapter itself gave, which apps take apart. */
export const adapterErrorOf = (error: RequestError): unknown => {
  if (error.kind !== 'network') return error;
  const cause = error.cause as Arg | undefined;
  // The offline queue goes by the kind. With axios, a refusal comes this way too.
  if (isObject(cause) && !('kind' in cause) && !cause.response)
    Reflect.defineProperty(cause, 'kind', { value: error.kind });
  return cause;
};

interface AnswerListener {
  /** `responded` has taken the response. */
  onAccepted(this: void): void;
  /** The data is falsy. */
  onEmpty(this: void): void;
}

/** alova's `responded` and `transform` for one send, in the core's terms. */
export const answerOptionsOf = (
  method: AlovaMethod,
  { onAccepted, onEmpty }: AnswerListener,
): Pick<MethodSettings, 'responded' | 'transform'> => {
  const { responded, transform } = method.config;
  const { onSuccess, onError } = toResponded<never>(responded) as AlovaResponded<unknown>;
  // The offline queue puts in its own, so that no failure passes for an answer.
  const mayRecover = onError && responded === method.client.options.responded;
  let hasResponse = false;

  return {
    responded: {
      async onSuccess(response) {
        hasResponse = true;
        const body = onSuccess ? await onSuccess(response, method) : response;
        onAccepted();
        return body;
      },
      async onError(error) {
        if (hasResponse) throw error;
        const failure = adapterErrorOf(error as RequestError);
        let recovered: unknown;
        try {
          recovered = await onError?.(failure, method);
        } catch (thrown) {
          if (isObject(thrown)) adapterErrors.set(thrown, failure);
          throw thrown;
        }
        const resent = resentAnswers.get(method);
        if (!resent && !mayRecover) throw failure;
        const body = resent ? resent.body : recovered;
        return body === undefined ? NOTHING : body;
      },
    },
    async transform(given, headers = {} as Headers) {
      const body = given === NOTHING ? undefined : given;
      const data = transform ? await transform(body, headers) : body;
      if (!data) onEmpty();
      return typeNameOf(data) === 'Response' ? makeRereadable(data as Response) : data;
    },
  };
};
