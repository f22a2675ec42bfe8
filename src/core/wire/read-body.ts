import { RequestError, toRequestError } from '../error.ts';
import type { Method } from '../method.ts';
import type { ReportProgress } from '../request-adapter.ts';

/** Whether the caller reads the body itself, which can be done only once. */
export const isStreamed = (method: Method): boolean => /stream|response/.test(method.config.responseType!);

/** Whether a content type or a `responseType` stands for text. With neither, it is tried as text. */
export const isTextual = (type: string): boolean => /^$|^text|json|[/+]xml|urlencoded/i.test(type);

/** Reads a body whole, within the method's limit for text. */
export const readBody = async (
  response: Response,
  method: Method,
  report?: ReportProgress,
): Promise<Uint8Array<ArrayBuffer>> => {
  const { headers, status, body } = response;
  const { responseType = headers.get('Content-Type') ?? '', maxResponseBytes } = method.config;
  const total = +headers.get('Content-Length')!;
  const chunks: Uint8Array[] = [];
  let loaded = 0;
  try {
    // React Native's responses have no stream.
    if (!body) return new Uint8Array(await response.arrayBuffer());
    for (let chunk, reader = body.getReader(); (chunk = (await reader.read()).value);) {
      chunks.push(chunk);
      loaded += chunk.length;
      if (loaded > maxResponseBytes && isTextual(responseType)) {
        void reader.cancel();
        throw new RequestError('decode', method, 'body over maxResponseBytes', { status, headers });
      }
      // A compressed body outgrows its declared length.
      report?.(loaded, total < loaded ? 0 : total);
    }
  } catch (error) {
    throw toRequestError('network', method, error);
  }
  if (total !== loaded) report?.(loaded, loaded);

  const bytes = new Uint8Array(loaded);
  for (const chunk of chunks.reverse()) bytes.set(chunk, (loaded -= chunk.length));
  return bytes;
};
