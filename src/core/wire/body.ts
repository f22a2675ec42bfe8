import { ignore } from '../values/callbacks.ts';
import { hasFunction, isNothing, isObject, typeNameOf, type Fields } from '../values/kinds.ts';
import { Fault } from './fault.ts';
import { readMediaType } from './media-type.ts';
import { flawOf, isLostNumber, isMethodOf, notPlainData } from './plain-data.ts';
import { flatten, writeParams } from './url.ts';

/** Whether a body can be sent only once. */
export const isStream = (body: unknown): boolean =>
  typeNameOf(body) === 'ReadableStream' || hasFunction(body, Symbol.asyncIterator);

/** A Node stream that fails before fetch has begun to read it would end the process. Reading it still meets the error. */
export const holdErrorsOf = (body: unknown): void => {
  if (hasFunction(body, 'on') && isStream(body))
    (body as { on(event: 'error', listener: () => void): void }).on('error', ignore);
};

/** Whether a body is bytes, which a key cannot describe. */
export const isOpaque = (body: unknown): boolean =>
  isObject(body) && (/(Blob|File|FormData|DataView|.Array|ArrayBuffer)$/.test(typeNameOf(body)) || isStream(body));

export const bringsItsType = (body: unknown): boolean =>
  isObject(body) && /Blob|File|URLSearchParams/.test(typeNameOf(body));

export const isJsonBody = (body: unknown): boolean =>
  !isNothing(body) && !/String|URLSearchParams/.test(typeNameOf(body)) && !isOpaque(body);

function checkField(this: Fields, name: string, value: unknown): unknown {
  if (isMethodOf(this, value)) return undefined;
  // Not `value`, in which an invalid Date is `null` already.
  const given = this[name];
  const flaw = typeof value === 'bigint' ? 'a BigInt' : isLostNumber(given) ? `${given}` : flawOf(value);
  if (flaw) throw notPlainData(`body ${name}`, flaw);
  return value;
}

export const toJson = (body: unknown): string => {
  try {
    return JSON.stringify(body, checkField);
  } catch (cause) {
    throw cause instanceof Fault ? cause : new Fault('request', `body: ${cause}`, { cause });
  }
};

const isFile = (value: unknown): boolean => /^(Blob|File)$/.test(typeNameOf(value));

const toFormData = (body: unknown): FormData => {
  const form = new FormData();
  for (const [name, value] of flatten('body', body, field => field, isFile))
    form.append(name, isFile(value) ? (value as Blob) : `${value}`);
  return form;
};

/** Writes an object as its content type says: as a form of either kind, and else as JSON. */
export const serialize = (body: unknown, contentType?: string): string | FormData => {
  const { essence } = readMediaType(contentType);
  const isForm = isObject(body) && !Array.isArray(body);
  if (essence === 'application/x-www-form-urlencoded' && isForm) return writeParams(body, 'body');
  if (essence === 'multipart/form-data' && isForm) return toFormData(body);
  if (/form-data$|form-urlencoded$/.test(essence))
    throw new Fault('request', `body must be an object to be sent as ${essence}`);
  return toJson(body);
};
