import { ignore } from '../values/callbacks.ts';
import { detailsOf, Fault } from './fault.ts';
import { readMediaType } from './media-type.ts';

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

/** Whether the essence of a media type, or a `responseType`, stands for text. With neither, it is tried as text. */
export const isTextual = (type: string): boolean => /^$|^text|json|[/+]xml|urlencoded/.test(type);

/** Only text has a limit, and the body of an error, which nobody has asked for. */
export const limitFor = (options: ReadOptions, isError: boolean, contentType: string | null): number =>
  isError || isTextual(options.responseType ?? readMediaType(contentType).essence)
    ? options.maxResponseBytes
    : Infinity;

export const overLimit = (response: Response): Fault =>
  new Fault('decode', 'body over maxResponseBytes', detailsOf(response));

const readChunks = async (response: Response, limit: number, report?: ReportProgress): Promise<Uint8Array[]> => {
  if (!response.body) {
    // React Native's responses have no stream.
    const whole = new Uint8Array(await response.arrayBuffer());
    if (whole.length > limit) throw overLimit(response);
    return [whole];
  }
  const reader = response.body.getReader();
  const total = Number(response.headers.get('Content-Length'));
  const chunks: Uint8Array[] = [];
  let loaded = 0;
  for (let step = await reader.read(); !step.done; step = await reader.read()) {
    chunks.push(step.value);
    loaded += step.value.length;
    if (loaded > limit) {
      reader.cancel().catch(ignore);
      throw overLimit(response);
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

/** A body that breaks off is the network's fault. */
const blameNetwork = (cause: unknown): never => {
  throw cause instanceof Fault ? cause : new Fault('network', `${cause}`, { cause });
};

export const whileReading = <Result>(reading: Promise<Result>): Promise<Result> =>
  Promise.resolve(reading).catch(blameNetwork);

/** Reads a body whole, within its limit. */
export const readBody = (
  response: Response,
  options: ReadOptions,
  report?: ReportProgress,
): Promise<Uint8Array<ArrayBuffer>> => {
  const limit = limitFor(options, !response.ok, response.headers.get('Content-Type'));
  // Only an `arrayBuffer` needs a buffer of its own.
  const toBytes = (chunks: Uint8Array[]): Uint8Array<ArrayBuffer> =>
    chunks.length === 1 && options.responseType !== 'arrayBuffer'
      ? (chunks[0] as Uint8Array<ArrayBuffer>)
      : join(chunks);
  return readChunks(response, limit, report).then(toBytes, blameNetwork);
};
