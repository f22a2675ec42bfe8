import type { Awaitable } from '../values/callbacks.ts';
import { checkDepth, checkDepthOfText, parseWithinDepth } from './depth.ts';
import { detailsOf, Fault } from './fault.ts';
import { readMediaType } from './media-type.ts';
import {
  isStreamed,
  isTextual,
  overLimit,
  readBody,
  whileReading,
  type ReadOptions,
  type ReportProgress,
} from './read-body.ts';

const CHARSET_BY_MARK: Record<string, string> = { '239,187': 'utf-8', '254,255': 'utf-16be', '255,254': 'utf-16le' };

let lenientDecoder: TextDecoder | undefined;

/** A charset that no decoder knows, such as `utf8mb4`, is taken for UTF-8. */
const decoderFor = (charset?: string): TextDecoder => {
  try {
    return new TextDecoder(charset, { fatal: true });
  } catch {
    return new TextDecoder('utf-8', { fatal: true });
  }
};

/** How much of a body that does not decode is kept, in characters. */
const START_LENGTH = 8192;

class Undecodable extends Fault {
  readonly start: string;

  constructor(response: Response, cause: unknown, text: string) {
    super('decode', `${cause}. The body starts: ${text.slice(0, 80)}`, { cause, ...detailsOf(response) });
    this.start = text.slice(0, START_LENGTH);
  }
}

const toText = (bytes: Uint8Array, response: Response, charset?: string): string => {
  // A byte-order mark outranks a declared charset.
  const encoding = (bytes[0] ?? 0) >= 239 ? (CHARSET_BY_MARK[`${bytes[0]},${bytes[1]}`] ?? charset) : charset;
  if (encoding === undefined || /^utf-?8$/i.test(encoding)) {
    // A strict decoder is several times slower, and has nothing to add unless a character was replaced.
    const text = (lenientDecoder ??= new TextDecoder()).decode(bytes);
    if (!text.includes('\ufffd')) return text;
  }
  const decoder = decoderFor(encoding);
  try {
    // Node 20 takes windows-1252 for Latin-1 unless it decodes in two steps.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch (cause) {
    throw new Undecodable(response, cause, new TextDecoder().decode(bytes.subarray(0, START_LENGTH * 4)));
  }
};

/** React Native may have no decoder, but its responses decode themselves. */
const readOwnText = async (response: Response, { maxResponseBytes }: ReadOptions): Promise<string> => {
  const text = await whileReading(response.text());
  if (text.length > maxResponseBytes) throw overLimit(response);
  return text.replace(/^\ufeff/, '');
};

const checked = <Result>(work: (text: string) => Result, text: string, response: Response): Result => {
  try {
    return work(text);
  } catch (cause) {
    throw new Undecodable(response, cause, text);
  }
};

/** What the app's own parser throws is passed on unchanged, unless the body is that of an error. */
const parseWith = async (parser: (text: string) => unknown, text: string, response: Response): Promise<unknown> => {
  checked(checkDepthOfText, text, response);
  const data = await (async () => parser(text))().catch((cause: unknown) =>
    Promise.reject(response.ok ? cause : new Undecodable(response, cause, text)),
  );
  checked(() => checkDepth(data), text, response);
  return data;
};

const parse = (text: string, response: Response, { responseParser }: ReadOptions): Awaitable<unknown> =>
  responseParser ? parseWith(responseParser, text, response) : checked(parseWithinDepth, text, response);

const decodeBytes = async (response: Response, options: ReadOptions, report?: ReportProgress): Promise<unknown> => {
  const { responseType } = options;
  // React Native cannot make a Blob of bytes.
  if (response.body === undefined && responseType !== 'arrayBuffer' && responseType !== 'formData')
    return whileReading(response.blob());
  const bytes = await readBody(response, options, report);
  if (responseType === 'arrayBuffer') return bytes.buffer;
  if (responseType === 'formData')
    return new Response(bytes, { headers: response.headers })
      .formData()
      .catch((cause: unknown) => Promise.reject(new Undecodable(response, cause, '')));
  return bytes.length === 0 && !responseType
    ? undefined
    : new Blob([bytes], { type: response.headers.get('Content-Type') ?? '' });
};

const decodeBody = async (response: Response, options: ReadOptions, report?: ReportProgress): Promise<unknown> => {
  const { essence, charset } = readMediaType(response.headers.get('Content-Type'));
  const format = options.responseType ?? essence;
  if (!isTextual(format)) return decodeBytes(response, options, report);
  const text =
    typeof TextDecoder === 'undefined'
      ? await readOwnText(response, options)
      : toText(await readBody(response, options, report), response, charset);
  if (text === '') return options.responseType === 'text' ? text : undefined;
  if (/\bjson$/.test(format)) return parse(text, response, options);
  // With no type at all, a body is tried as JSON.
  return format === '' ? (async () => parse(text, response, options))().catch(() => text) : text;
};

const refuse = async (response: Response, { responseParser, maxResponseBytes }: ReadOptions): Promise<never> => {
  // The status is the news: a body that does not decode must not hide it.
  const body = await decodeBody(response, { responseParser, maxResponseBytes }).catch((fault: unknown) =>
    fault instanceof Undecodable ? fault.start : undefined,
  );
  throw new Fault('http', `status ${response.status}`, { ...detailsOf(response), body });
};

const handOver = async (response: Response, { responseType }: ReadOptions): Promise<unknown> => {
  if (responseType !== 'stream') return response;
  if (response.body === undefined) throw new Fault('decode', 'responses have no stream here', detailsOf(response));
  return response.body;
};

/** The default status check and decoding. */
export const decodeResponse = (response: Response, options: ReadOptions, report?: ReportProgress): Promise<unknown> => {
  if (!response.ok) return refuse(response, options);
  return isStreamed(options) ? handOver(response, options) : decodeBody(response, options, report);
};
