import { ignore } from '../values/callbacks.ts';
import { isObject } from '../values/kinds.ts';
import { detailsOf, Fault } from './fault.ts';
import { isStreamed, isTextual, readBody, type ReadOptions, type ReportProgress } from './read-body.ts';

/** Deeper data would overflow the stack of whatever walks it, here or in a framework. */
const DEEPEST = 512;

const CHARSET_BY_MARK: Record<string, string> = { '239,187': 'utf-8', '254,255': 'utf-16be', '255,254': 'utf-16le' };

const checkDepth = (value: unknown, depth: number): void => {
  if (depth > DEEPEST) throw new TypeError(`nested over ${DEEPEST} deep`);
  if (isObject(value)) for (const part of Object.values(value)) checkDepth(part, depth + 1);
};

const decodeText = (bytes: Uint8Array, contentType: string): string => {
  // A byte-order mark outranks a declared charset.
  const charset = CHARSET_BY_MARK[`${bytes[0]},${bytes[1]}`] ?? /charset\W*([\w-]+)/i.exec(contentType)?.[1];
  const decoder = new TextDecoder(charset, { fatal: true });
  // Node 20 takes windows-1252 for Latin-1 unless it decodes in two steps, which for UTF-8 is slower.
  return decoder.decode(bytes, { stream: charset !== undefined }) + decoder.decode();
};

/** With no type at all, a body is tried as JSON. */
const mayBeJson = (format: string): boolean => /^$|\bjson(?![\w-])/i.test(format);

const decodeBody = async (
  response: Response,
  options: ReadOptions,
  responseType?: string,
  report?: ReportProgress,
): Promise<unknown> => {
  const { responseParser } = options;
  const type = response.headers.get('Content-Type') ?? '';
  const format = responseType ?? type;
  const bytes = await readBody(response, options, report);
  if (format === 'arrayBuffer') return bytes.buffer;
  if (bytes.length === 0 && !responseType) return undefined;

  let text: string | undefined;
  try {
    if (format === 'formData') return await new Response(bytes, response).formData();
    if (!isTextual(format)) return new Blob([bytes], { type });
    text = decodeText(bytes, type);
    if (!mayBeJson(format)) return text;
    if (text === '') return undefined;
    const data: unknown = responseParser ? await responseParser(text) : JSON.parse(text);
    checkDepth(data, 0);
    return data;
  } catch (cause) {
    if (text && format === '') return text;
    if (text && responseParser) throw cause;
    const start = (text ?? new TextDecoder().decode(bytes)).slice(0, 80);
    throw new Fault('decode', `${cause}. The body starts: ${start}`, { cause, ...detailsOf(response) });
  }
};

/** The default status check and decoding. */
export const decodeResponse = async (
  response: Response,
  options: ReadOptions,
  report?: ReportProgress,
): Promise<unknown> => {
  const { responseType } = options;
  if (!response.ok) {
    // The status is the news: a body that does not decode must not hide it.
    const body = await decodeBody(response, options).catch(ignore);
    throw new Fault('http', `status ${response.status}`, { ...detailsOf(response), body });
  }
  if (isStreamed(options)) return responseType === 'stream' ? response.body : response;
  return decodeBody(response, options, responseType, report);
};
