import { isObject, typeNameOf } from '../copy.ts';

/** Whether a body is bytes, which a key cannot describe. */
export const isOpaque = (body: unknown): boolean =>
  isObject(body) && /Blob|File|FormData|Stream|DataView|.Array|ArrayBuffer/.test(typeNameOf(body));

/** Refuses what JSON or a query string would turn into `{}` or nothing. A valid Date is text by now. */
export const checkPlainData = (name: string, value: unknown): unknown => {
  if (/Map|Set|Blob|File|Date|Promise/.test(typeNameOf(value))) throw new TypeError(`${name} is not plain data`);
  return value;
};
