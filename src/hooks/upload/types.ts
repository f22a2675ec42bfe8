import type { Method } from '../../core/send/method.ts';
import type { States } from '../controller/states-hook.ts';
import type { Failure, FailureOf } from '../failure-types.ts';
import type { CompleteEvent, ErrorEvent, SuccessEvent } from '../types.ts';

/** `HTMLCanvasElement`, which a server's types do not have. */
export type Canvas = typeof globalThis extends { HTMLCanvasElement: { prototype: infer Element } } ? Element : never;

/** Something to make a file of. With only a `src`, it stands for a file that the server already has. */
export interface RawFile {
  /** A string is a data URL. */
  file?: Blob | ArrayBuffer | ArrayBufferView | Canvas | string;
  /** For what is not a File already. Default: `file`, or `image.png` for a canvas. */
  name?: string;
  /** The same. Default: the source's, or else `text/plain`. */
  mimeType?: string;
  src?: string;
}

export interface FileConverter {
  name: string;
  is(raw: RawFile): boolean;
  convert(raw: RawFile): File | null | undefined | Promise<File | null | undefined>;
}

interface UploadProgress {
  uploaded: number;
  total: number;
}

export interface UploadItem<Failed = Failure> {
  /** Stays the same for one file of the list, while each change makes a new item. */
  readonly id: number;
  /** Missing for an item that was appended with only a `src`. */
  file?: File;
  src?: string;
  /** 0 waiting, 1 uploading, 2 done, 3 failed. */
  status: 0 | 1 | 2 | 3;
  error?: Failed;
  progress: UploadProgress;
}

/** What a handler is given for each file. */
export interface FileToUpload {
  file: File;
  name: string;
}

export interface DialogOptions {
  /** Default: false. */
  multiple?: boolean;
  /** As the attribute of a file input. Default: any file. */
  accept?: string;
}

export interface AppendOptions extends DialogOptions {
  /** Where in the list the files go. Default: its end. */
  start?: number;
}

export interface UploaderOptions<Data = unknown> {
  /** `batch` sends all the files of one `upload` in one request. Default: `each`. */
  mode?: 'each' | 'batch';
  /** The most files that the list may have. Default: 0, for no limit. */
  limit?: number;
  /** The most requests at once. The others wait their turn. Default: no limit. */
  concurrency?: number;
  /** Gives an item with no `src` an object URL, for a preview. Default: false. */
  localLink?: boolean;
  /** Gives an item's `src` once it is uploaded. `index` is its place among the files of that `upload`. */
  replaceSrc?: (data: Data, index: number) => string | false | null | undefined;
}

export interface UploaderFields<Failed = Failure> {
  fileList: UploadItem<Failed>[];
  /** The first item. */
  file: UploadItem<Failed> | undefined;
  /** Whether any file is being sent, or waits its turn. */
  uploading: boolean;
  /** Summed over the files that `upload` has been called for. */
  progress: UploadProgress;
  successCount: number;
  failCount: number;
  /** That of the first item that has one. */
  error: Failed | undefined;
}

type Appendable = RawFile | Blob | Iterable<RawFile | Blob> | ArrayLike<File>;

type Targets = (UploadItem | number)[];

interface UploaderActions<Data, Outcome, Failed> {
  /** Resolves with how many were added. Without files, it opens the file dialog. */
  appendFiles: ((files: Appendable | null | undefined, options?: AppendOptions) => Promise<number>) &
    ((options?: AppendOptions) => Promise<number>);
  /** Sends these items, by default those that wait or have failed. A request that fails gives its error in place of data. */
  upload(this: void, ...items: Targets): Promise<Outcome>;
  /** Fails the uploads of these items, by default all. */
  abort(this: void, ...items: Targets): Promise<void>;
  /** Takes these items off the list, by default all, and aborts their uploads. Gives how many. */
  removeFiles(this: void, ...items: Targets): number;
  onSuccess(this: void, handler: (event: SuccessEvent<Data, []>) => unknown): this;
  onError(this: void, handler: (event: ErrorEvent<Data, [], Failed>) => unknown): this;
  onComplete(this: void, handler: (event: CompleteEvent<Data, [], Failed>) => unknown): this;
}

/** An app may replace either. */
export interface UploaderStatics {
  selectFile(options: DialogOptions): Promise<RawFile[]>;
  /** The first that accepts a raw file makes the File of it. */
  converters: FileConverter[];
}

export interface UseUploader<Framework> extends UploaderStatics, UploaderCall<Framework> {}

export interface UploaderCall<Framework> {
  <Data, Sent extends Method<Data> = never>(
    handler: (file: FileToUpload) => Method<Data> | Sent,
    options?: UploaderOptions<NoInfer<Data>> & { mode?: 'each' },
  ): States<Framework, UploaderFields<FailureOf<Sent>>> & UploaderActions<Data, (Data | Failure)[], FailureOf<Sent>>;
  <Data, Sent extends Method<Data> = never>(
    handler: (files: FileToUpload[]) => Method<Data> | Sent,
    options: UploaderOptions<NoInfer<Data>> & { mode: 'batch' },
  ): States<Framework, UploaderFields<FailureOf<Sent>>> &
    UploaderActions<Data, Data | Failure | undefined, FailureOf<Sent>>;
}
