import type { Method } from '../../core/send/method.ts';
import { isObject, isPlain } from '../../core/values/kinds.ts';
import { isJsonBody, toJson } from '../../core/wire/body.ts';
import { headerIn } from '../../core/wire/headers.ts';
import { readMediaType } from '../../core/wire/media-type.ts';

const isStructured = (value: unknown): value is object => isObject(value) && isJsonBody(value);

/** A Date is text, as is whatever else has text as its JSON form. */
const toPart = (value: unknown): unknown => {
  if (!isStructured(value)) return value;
  const json = toJson(value);
  return /^[[{]/.test(json) ? json : value;
};

/** Puts a body the way that OpenAPI means it, where the core by itself would send something else. */
export const adaptBody = (method: Method): void => {
  const { data, config } = method;
  const { essence } = readMediaType(headerIn(config.headers, 'content-type'));
  const hasOwnSerializer = config.bodySerializer && config.bodySerializer !== method.client.options.bodySerializer;
  if ((typeof data === 'string' || data === null) && /^$|\bjson$/.test(essence)) {
    // These are JSON values too. The core takes a string for finished text, and `null` for no body.
    method.data = toJson(data);
    if (!essence) config.headers['Content-Type'] = 'application/json';
  } else if (essence === 'multipart/form-data' && isPlain(data) && !hasOwnSerializer) {
    // An object is one part that holds JSON, and not a part for each of its fields.
    method.data = Object.fromEntries(
      Object.entries(data).map(([name, value]) => [name, Array.isArray(value) ? value.map(toPart) : toPart(value)]),
    );
  }
};
