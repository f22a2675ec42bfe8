import { hasFunction, isNothing, isObject, typeNameOf } from '../../core/values/kinds.ts';
import type { Canvas, DialogOptions, FileConverter, RawFile } from './types.ts';

const isBlob = (value: unknown): value is Blob => /^(Blob|File)$/.test(typeNameOf(value));

const toFile = (bytes: unknown, { name = 'file', mimeType }: RawFile, ownType?: string): File =>
  new File([bytes as BlobPart], name, { type: mimeType || ownType || 'text/plain' });

const DATA_URL = /^data:([^;,]*)[^,]*;base64,/i;

const fromDataUrl = (raw: RawFile): File => {
  const [head = '', type] = DATA_URL.exec(raw.file as string) ?? [];
  const bytes = Uint8Array.from(atob((raw.file as string).slice(head.length)), character => character.charCodeAt(0));
  return toFile(bytes, raw, type);
};

const fromCanvas = async (raw: RawFile): Promise<File | null> => {
  const blob = await new Promise<Blob | null>(resolve => (raw.file as Canvas).toBlob(resolve, raw.mimeType));
  // A browser that cannot write the type that is asked for writes a PNG.
  return blob && toFile(blob, { name: raw.name ?? 'image.png' }, blob.type);
};

export const createConverters = (): FileConverter[] => [
  { name: 'file', is: ({ file }) => typeNameOf(file) === 'File', convert: ({ file }) => file as File },
  { name: 'blob', is: ({ file }) => isBlob(file), convert: raw => toFile(raw.file, raw, (raw.file as Blob).type) },
  {
    name: 'arrayBuffer',
    is: ({ file }) => typeNameOf(file) === 'ArrayBuffer' || ArrayBuffer.isView(file),
    convert: raw => toFile(raw.file, raw),
  },
  { name: 'base64', is: ({ file }) => typeof file === 'string' && DATA_URL.test(file), convert: fromDataUrl },
  { name: 'canvas', is: ({ file }) => hasFunction(file, 'toBlob'), convert: fromCanvas },
];

const isList = (given: unknown): given is ArrayLike<unknown> =>
  isObject(given) && (Symbol.iterator in given || 'length' in given);

/** Whether the first argument of `appendFiles` is its options, or the event of a click. */
export const asksForDialog = (given: unknown): boolean =>
  isObject(given) &&
  !isBlob(given) &&
  !isList(given) &&
  !['file', 'src', 'name', 'mimeType'].some(name => name in given);

/** A copy, since a FileList changes with its input. */
export const toRawFiles = (given: unknown): RawFile[] =>
  (isNothing(given) ? [] : isList(given) ? Array.from(given) : [given]).map(each =>
    isObject(each) && !isBlob(each) ? each : { file: each as Blob },
  );

export const convert = async (raw: RawFile, converters: FileConverter[]): Promise<{ file?: File; src?: string }> => {
  const { src } = raw;
  const file = await converters.find(converter => converter.is(raw))?.convert(raw);
  if (file || (src && isNothing(raw.file))) return { file: file ?? undefined, src };
  throw new TypeError('appendFiles: a file must be a File, a Blob, bytes, a base64 data URL or a canvas with an area.');
};

/** Resolves with no files if the dialog is cancelled. */
export const selectFile = ({ multiple = false, accept = '' }: DialogOptions = {}): Promise<RawFile[]> =>
  new Promise(resolve => {
    if (typeof document === 'undefined')
      throw new TypeError('appendFiles: there is no file dialog here. Pass the files.');
    const input = Object.assign(document.createElement('input'), { type: 'file', multiple, accept, hidden: true });
    const end = (): void => {
      input.remove();
      resolve(toRawFiles(input.files));
    };
    input.addEventListener('change', end);
    input.addEventListener('cancel', end);
    // Safari tells an input nothing unless it is in the page.
    document.body.append(input);
    input.click();
  });
