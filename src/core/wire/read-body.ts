import { detailsOf, Fault } from './fault.ts';

export type ResponseType = 'json' | 'text' | 'blob' | 'arrayBuffer' | 'formData' | 'stream' | 'response';

export type ReportProgress = (loaded: number, total: number) => void;

export interface ReadOptions {
  responseType?: ResponseType;
  responseParser?: (text: string) => unknown;
  maxResponseBytes: number;
}

/** Whether the caller reads the body itself, which can be done only once. */
export const isStreamed = ({ responseType }: ReadOptions): boolean =>
  responseType === 'stream' || responseType === 'response';

/** Whether a content type or a `responseType` stands for text. With neither, it is tried as text. */
export const isTextual = (type: string): boolean => /^$|^text|json|[/+]xml|urlencoded/i.test(type);

const readChunks = async (response: Response, limit: number, report?: ReportProgress): Promise<Uint8Array[]> => {
  // React Native's responses have no stream.
  if (!response.body) return [new Uint8Array(await response.arrayBuffer())];
  const reader = response.body.getReader();
  const total = Number(response.headers.get('Content-Length'));
  const chunks: Uint8Array[] = [];
  let loaded = 0;
  for (let step = await reader.read(); !step.done; step = await reader.read()) {
    chunks.push(step.value);
    loaded += step.value.length;
    if (loaded > limit) {
      void reader.cancel();
      throw new Fault('decode', 'body over maxResponseBytes', detailsOf(response));
    }
    // A compressed body outgrows its declared length.
    report?.(loaded, total < loaded ? 0 : total);
  }
  if (loaded !== total) report?.(loaded, loaded);
  return chunks;
};

const join = (chunks: Uint8Array[]): Uint8Array<ArrayBuffer> => {
  const bytes = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
};

/** Reads a body whole, within the limit for text. */
export const readBody = async (
  response: Response,
  { responseType, maxResponseBytes }: ReadOptions,
  report?: ReportProgress,
): Promise<Uint8Array<ArrayBuffer>> => {
  const isText = isTextual(responseType ?? response.headers.get('Content-Type') ?? '');
  try {
    const chunks = await readChunks(response, isText ? maxResponseBytes : Infinity, report);
    // Only text can do without a buffer of its own.
    return isText && chunks.length === 1 ? (chunks[0] as Uint8Array<ArrayBuffer>) : join(chunks);
  } catch (cause) {
    throw cause instanceof Fault ? cause : new Fault('network', `${cause}`, { cause });
  }
};
