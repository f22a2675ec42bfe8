import { isObject } from '../copy.ts';
import { RequestError } from '../error.ts';
import { ignore } from '../isolate.ts';
import type { Method } from '../method.ts';
import type { ResponseType } from '../options.ts';
import type { ReportProgress } from '../request-adapter.ts';
import { isStreamed, isTextual, readBody } from './read-body.ts';

const checkDepth = (value: unknown, depth: number): void => {
  // Deeper data would overflow the stack of whatever walks it, here or in a framework.
  if (depth > 512) throw new TypeError('nested over 512 deep');
  if (isObject(value)) for (const part of Object.values(value)) checkDepth(part, depth + 1);
};

const decodeText = (bytes: Uint8Array, contentType: string): string => {
  // A byte-order mark outranks a declared charset.
  const marked = { 0xefbb: 'utf-8', 0xfeff: 'utf-16be', 0xfffe: 'utf-16le' }[bytes[0]! * 256 + bytes[1]!];
  const charset = marked ?? /charset\W*([\w-]+)/i.exec(contentType)?.[1];
  const decoder = new TextDecoder(charset, { fatal: true });
  // Node 20 takes windows-1252 for Latin-1 unless it decodes in two steps, which for UTF-8 is slower.
  return decoder.decode(bytes, { stream: !!charset }) + decoder.decode();
};

const decodeBody = async (
  response: Response,
  method: Method,
  report?: ReportProgress,
  responseType?: ResponseType,
): Promise<unknown> => {
  const type = response.headers.get('Content-Type') ?? '';
  const format = responseType ?? type;
  const bytes = await readBody(response, method, report);
  if (format === 'arrayBuffer') return bytes.buffer;
  if (!bytes.length && !responseType) return undefined;

  let text: string | undefined;
  try {
    if (format === 'formData') return await new Response(bytes, response).formData();
    if (!isTextual(format)) return new Blob([bytes], { type });
    text = decodeText(bytes, type);
    if (!/^$|\bjson(?![\w-])/i.test(format)) return text;
    const data: unknown = text ? (method.config.responseParser ?? JSON.parse)(text) : undefined;
    checkDepth(data, 0);
    return data;
  } catch (cause) {
    if (text && !format) return text;
    if (text && method.config.responseParser) throw cause;
    const start = (text ?? new TextDecoder().decode(bytes)).slice(0, 80);
    throw new RequestError('decode', method, `${cause}. The body starts: ${start}`, {
      cause,
      status: response.status,
      headers: response.headers,
    });
  }
};

/** The default status check and decoding. */
export const decodeResponse = async (response: Response, method: Method, report?: ReportProgress): Promise<unknown> => {
  const responseType = method.config.responseType;
  if (!response.ok) {
    // The status is the news: a body that does not decode must not hide it.
    const body = await decodeBody(response, method).catch(ignore);
    throw new RequestError('http', method, `status ${response.status}`, {
      status: response.status,
      headers: response.headers,
      body,
    });
  }
  if (isStreamed(method)) return responseType === 'stream' ? response.body : response;
  return decodeBody(response, method, report, responseType);
};
