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

const readText = async (
  response: Response,
  options: ReadOptions,
  charset?: string,
  report?: ReportProgress,
): Promise<string> => {
  // React Native may have no decoder, but its responses decode themselves.
  if (typeof TextDecoder === 'undefined') {
    const text = await whileReading(response.text());
    if (text.length > options.maxResponseBytes) throw overLimit(response);
    return text.replace(/^\ufeff/, '');
  }
  const bytes = await readBody(response, options, report);
  // A byte-order mark outranks a declared charset.
  const encoding = (bytes[0] ?? 0) >= 239 ? (CHARSET_BY_MARK[`${bytes[0]},${bytes[1]}`] ?? charset) : charset;
  if (encoding === undefined || /^utf-?8$/i.test(encoding)) {
    // A strict decoder is several times slower, and has nothing to add unless a character was replaced.
    const text = (lenientDecoder ??= new TextDecoder()).decode(bytes);
    if (!text.includes('\ufffd')) return text;
  }
  const decoder = decoderFor(encoding);
  try {
    if (decoder.encoding === 'utf-8') return decoder.decode(bytes);
    // Node 20 takes windows-1252 for Latin-1 unless it decodes in two steps.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch (cause) {
    throw new Undecodable(response, cause, new TextDecoder().decode(bytes.subarray(0, START_LENGTH * 4)));
  }
};

/** What the app's own parser throws is passed on unchanged, unless the body is that of an error. */
const parse = async (text: string, response: Response, { responseParser }: ReadOptions): Promise<unknown> => {
  const checked = <Result>(work: () => Result): Result => {
    try {
      return work();
    } catch (cause) {
      throw new Undecodable(response, cause, text);
    }
  };
  if (!responseParser) return checked(() => parseWithinDepth(text));
  checked(() => checkDepthOfText(text));
  const data = await (async () => responseParser(text))().catch((cause: unknown) =>
    Promise.reject(response.ok ? cause : new Undecodable(response, cause, text)),
  );
  checked(() => checkDepth(data));
  return data;
};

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
  const text = await readText(response, options, charset, report);
  if (text === '') return options.responseType === 'text' ? text : undefined;
  if (/\bjson$/.test(format)) return parse(text, response, options);
  // With no type at all, a body is tried as JSON.
  return format === '' ? parse(text, response, options).catch(() => text) : text;
};

/** The default status check and decoding. */
export const decodeResponse = async (
  response: Response,
  options: ReadOptions,
  report?: ReportProgress,
): Promise<unknown> => {
  const { responseType, responseParser, maxResponseBytes } = options;
  if (!response.ok) {
    // The status is the news: a body that does not decode must not hide it.
    const body = await decodeBody(response, { responseParser, maxResponseBytes }).catch((fault: unknown) =>
      fault instanceof Undecodable ? fault.start : undefined,
    );
    throw new Fault('http', `status ${response.status}`, { ...detailsOf(response), body });
  }
  if (responseType === 'stream' && response.body === undefined)
    throw new Fault('decode', 'responses have no stream here', detailsOf(response));
  if (isStreamed(options)) return responseType === 'stream' ? response.body : response;
  return decodeBody(response, options, report);
};
