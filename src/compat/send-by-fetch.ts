import { RequestError } from '../core/send/error.ts';
import { typeNameOf } from '../core/values/kinds.ts';
import { isOpaque } from '../core/wire/body.ts';
import { mergeHeaders } from '../core/wire/headers.ts';
import type { RequestElements } from '../core/wire/request.ts';
import { warnOfNoEffect } from './no-effect.ts';
import type { Alova, AlovaElements } from './types.ts';

const isBlank = (value: unknown): boolean => value === '' || value === false;

/** As alova does, it calls a string JSON, and a missing body too. A form or bytes keep their own type. */
const serialize = ({ headers, data, ...rest }: AlovaElements): RequestElements => {
  const hasOwnType = isOpaque(data) || typeNameOf(data) === 'URLSearchParams';
  return {
    ...rest,
    headers: mergeHeaders(
      !hasOwnType && { 'Content-Type': 'application/json; charset=UTF-8' },
      Object.entries(headers).map(([name, value]) => [name, isBlank(value) ? null : value] as const),
      // Only the platform knows the boundary of a multipart body.
      typeNameOf(data) === 'FormData' && { 'Content-Type': null },
    ),
    data: hasOwnType || typeof data === 'string' ? data : JSON.stringify(data),
  };
};

/** Does what alova leaves to a fetch adapter: the body, its type and the timeout. */
export const sendByFetch: NonNullable<Alova['sendByFetch']> = (adapter, elements, method) => {
  const { timeout, baseURL } = method.config;
  if (baseURL !== method.baseURL && baseURL !== method.client.options.baseURL)
    warnOfNoEffect(method.type, 'baseURL', 'Give a whole URL, or set `method.baseURL`.');
  const transfer = adapter(serialize(elements), method);
  if (!timeout || timeout < 0) return transfer;

  const response = new Promise<Response>((resolve, reject) => {
    const timer = setTimeout(() => {
      reject(new RequestError('timeout', method, 'network timeout'));
      transfer.abort();
    }, timeout);
    void Promise.resolve(transfer.response())
      .then(resolve, reject)
      .then(() => clearTimeout(timer));
  });
  return { ...transfer, response: () => response };
};
