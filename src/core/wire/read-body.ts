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
  const isText = isTextual(method.config.responseType ?? response.headers.get('Content-Type') ?? '');
  const total = +response.headers.get('Content-Length')!;
  const chunks: Uint8Array[] = [];
  let loaded = 0;
  try {
    // React Native's responses have no stream.
    if (!response.body) return new Uint8Array(await response.arrayBuffer());
    for (let chunk, reader = response.body.getReader(); (chunk = (await reader.read()).value);) {
      chunks.push(chunk);
      loaded += chunk.length;
      if (loaded > method.config.maxResponseBytes && isText) {
        void reader.cancel();
        throw new RequestError('decode', method, 'body over maxResponseBytes', {
          status: response.status,
          headers: response.headers,
        });
      }
      // A compressed body outgrows its declared length.
      report?.(loaded, total < loaded ? 0 : total);
    }
  } catch (error) {
    throw toRequestError('network', method, error);
  }
  if (loaded !== total) report?.(loaded, loaded);

  // Only text can do without a buffer of its own.
  if (chunks.length === 1 && isText) return chunks[0] as Uint8Array<ArrayBuffer>;
  const bytes = new Uint8Array(loaded);
  for (const chunk of chunks.reverse()) bytes.set(chunk, (loaded -= chunk.length));
  return bytes;
};
