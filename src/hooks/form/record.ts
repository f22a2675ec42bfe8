import { Method } from '../../core/send/method.ts';
import { copy } from '../../core/values/copy.ts';
import { isNothing, type Fields } from '../../core/values/kinds.ts';
import { withoutQuery } from '../../core/wire/url.ts';
import { peek } from '../controller/subject.ts';
import { sharedValuesOf } from './registry.ts';

/* A form is for one record, which only its handler can tell: by the method that it gives for the initial form. */

export interface FormSource {
  source: (form: Fields, ...args: unknown[]) => unknown;
  /** For `createAlova`: is asked in the handler's place which record the form is for. */
  sampler?: FormSource['source'];
  initialForm?: Fields;
  id?: string | number;
  store?: boolean;
}

/** The method for a form as it starts. A hook that only joins a shared form takes the form of the hook that began it. */
export const sampleOf = ({ source, sampler = source, initialForm, id, store }: FormSource): Method | undefined => {
  const joinsAnother = initialForm === undefined && id !== undefined;
  let cause: unknown;
  for (const form of [...(joinsAnother ? sharedValuesOf(id) : []), initialForm ?? {}]) {
    try {
      const method = sampler(copy(form));
      if (method instanceof Method) return method;
    } catch (error) {
      cause = error;
    }
  }
  // A server shares no forms.
  if ((id === undefined && !store) || (joinsAnother && typeof window === 'undefined')) return undefined;
  throw new TypeError('useForm: with `id` or `store`, the handler must give a method for initialForm alone.', {
    cause,
  });
};

const toText = (_name: string, value: unknown): unknown =>
  typeof value === 'bigint' || value instanceof URLSearchParams ? `${value}` : value;

/** With no id, it covers all that may say which record the form is for. Headers do not, and change with a token. */
export const draftNameOf = ({ type, url, data, config }: Method, { id, initialForm }: FormSource): string =>
  id === undefined ? JSON.stringify([type, url, config.params, data, initialForm], toText) : `id ${id}`;

/** Times say when a handler ran, and not what for. They stand in JSON as ISO text or as a count of ms. */
const TIMES = /\d{4}-\d\d-\d\dT[\d:.]+Z|\b1\d{12}\b/g;

/**
 * A text that changes when a mounted form is turned to another record, which is missing where that cannot be told.
 * `startedWith` is the form's first value, since `initialForm` may well change as the same record loads again.
 */
const describeRecord = (options: FormSource, startedWith: Fields): string | undefined => {
  const { source, sampler = source, initialForm = {}, id, store } = options;
  const method = id === undefined ? peek(() => sampler(copy(initialForm))) : undefined;
  if (!method) return undefined;
  const { type, url, config } = method;
  const path = withoutQuery(`${url}`);
  // With no draft, the rest of the request may be other state of the page, and what was typed would be lost.
  if (!store) return type === 'PUT' || type === 'PATCH' ? path : undefined;
  if (method.isRead) return url;
  const body = peek(() => sampler(copy(startedWith)))?.data;
  // A time in the path is the record's id.
  return path + JSON.stringify([type, url, config.params, body, initialForm.id], toText).replace(TIMES, '');
};

/** Knows which record a form is for. */
export class FormRecord {
  readonly #startedWith: Fields;
  readonly #text: string | undefined;

  constructor(options: FormSource) {
    this.#startedWith = copy(options.initialForm ?? {});
    this.#text = this.describe(options);
  }

  describe(options: FormSource): string | undefined {
    try {
      return describeRecord(options, this.#startedWith);
    } catch {
      // The body is circular.
      return undefined;
    }
  }

  isLeftBy(options: FormSource): boolean {
    const text = this.describe(options);
    // A request that differs at each call holds a nonce.
    return this.#text !== undefined && text !== undefined && text !== this.#text && text === this.describe(options);
  }
}

/** Whether a method is for the record that a submit has just created, so that the form goes on with it. */
export const isForCreated = (method: Method | undefined, answer: unknown): boolean => {
  const id = (answer as Fields | undefined)?.id;
  return !isNothing(id) && `${method?.url}`.split(/[/?]/).includes(`${id as string}`);
};
