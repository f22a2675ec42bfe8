import type { Method } from '../../core/send/method.ts';
import { isPlain } from '../../core/values/kinds.ts';
import { toJson } from '../../core/wire/body.ts';
import { headerIn } from '../../core/wire/headers.ts';
import { readMediaType } from '../../core/wire/media-type.ts';

const toPart = (value: unknown): unknown => (isPlain(value) ? toJson(value) : value);

/** Puts a body the way that OpenAPI means it, where the core by itself would send something else. */
export const adaptBody = (method: Method): void => {
  const { data, config } = method;
  const { essence } = readMediaType(headerIn(config.headers, 'content-type'));
  if ((typeof data === 'string' || data === null) && /^$|\bjson$/.test(essence)) {
    // These are JSON values too. The core takes a string for finished text, and `null` for no body.
    method.data = toJson(data);
    if (!essence) config.headers['Content-Type'] = 'application/json';
  } else if (essence === 'multipart/form-data' && isPlain(data) && !config.bodySerializer) {
    // An object is one part that holds JSON, and not a part for each of its fields.
    method.data = Object.fromEntries(
      Object.entries(data).map(([name, value]) => [name, Array.isArray(value) ? value.map(toPart) : toPart(value)]),
    );
  }
};
