import { typeNameOf } from '../copy.ts';
import { toRequestError } from '../error.ts';
import type { Method } from '../method.ts';
import type { RequestElements } from '../request-adapter.ts';
import { checkPlainData, isOpaque } from './body.ts';
import { mergeHeaders } from './headers.ts';
import { queryOf, urlOf } from './url.ts';

export const buildRequest = (method: Method): RequestElements => {
  // Outside the `try`, since what the app's own serializer throws is passed on unchanged.
  const ownQuery = method.config.paramsSerializer && queryOf(method);
  try {
    const body = method.data ?? undefined;
    const isJson = !/Undefined|String|URLSearchParams/.test(typeNameOf(body)) && !isOpaque(body);
    const headers = mergeHeaders(
      isJson && { 'Content-Type': 'application/json' },
      method.config.headers,
      // Only the platform knows the boundary of a multipart body.
      /Undefined|FormData/.test(typeNameOf(body)) && { 'Content-Type': null },
    );
    for (const name in headers) {
      // The platform would refuse it too, but with the value in its message.
      if (/[^\t -\xff]/.test(headers[name]!)) throw new TypeError(`header ${name} is invalid`);
    }
    return {
      url: urlOf(method, ownQuery ?? queryOf(method)),
      type: method.type,
      headers,
      data: isJson ? JSON.stringify(body, checkPlainData) : (body as BodyInit),
    };
  } catch (error) {
    throw toRequestError('request', method, error);
  }
};
