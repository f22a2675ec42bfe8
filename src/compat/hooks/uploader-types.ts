import type { States } from '../../hooks/controller/states-hook.ts';
import type {
  AppendOptions,
  Canvas,
  DialogOptions,
  FileToUpload,
  RawFile,
  UploaderCall,
  UploaderFields,
  UploaderOptions,
  UploadItem,
} from '../../hooks/upload/types.ts';
import type { AlovaMethod, Unchecked } from '../types.ts';
import type { AlovaCompleteEvent, AlovaErrorEvent, AlovaSuccessEvent, AnyArgs, Framework, On } from './types.ts';

export type Mode = 'each' | 'batch';

export interface UploadHookConfig<Data = Unchecked, Chosen extends Mode = Mode> extends UploaderOptions<Data> {
  mode?: Chosen;
}

export interface AlovaUploaderFileType {
  file: File;
  blob: Blob;
  arrayBuffer: ArrayBuffer;
  base64: string;
  canvas: Canvas;
}

export interface AlovaRawFile<Content = AlovaUploaderFileType[keyof AlovaUploaderFileType]> extends Omit<
  RawFile,
  'file'
> {
  file: Content;
}

export interface FileConverter {
  name: string;
  is(raw: Unchecked): unknown;
  convert(raw: Unchecked): unknown;
}

interface FileItem extends Omit<UploadItem, 'id' | 'error'> {
  file: File;
  error?: Error;
}

interface FileFields extends Omit<UploaderFields, 'fileList' | 'file'> {
  fileList: FileItem[];
  file: FileItem | undefined;
}

type Targets = (FileItem | number)[];

interface FileActions<Data, Args extends AnyArgs, Outcome> {
  /** Resolves with how many were added. Without files, it opens the file dialog. */
  appendFiles: ((files?: RawFile | RawFile[], options?: AppendOptions) => Promise<number>) &
    ((options?: AppendOptions) => Promise<number>);
  upload(this: void, ...items: Targets): Promise<Outcome>;
  abort(this: void, ...items: Targets): Promise<void>;
  removeFiles(this: void, ...items: Targets): number;
  onSuccess: On<AlovaSuccessEvent<Data, Args>, this>;
  onError: On<AlovaErrorEvent<Data, Args>, this>;
  onComplete: On<AlovaCompleteEvent<Data, Args>, this>;
}

export type UploadExposure<Data = Unchecked, Args extends AnyArgs = AnyArgs, Chosen extends Mode = 'each'> = States<
  Framework,
  FileFields
> &
  FileActions<Data, Args, Chosen extends 'batch' ? Data | Error : (Data | Error)[]>;

type AlovaCall = <Data, Args extends AnyArgs = AnyArgs, Chosen extends Mode = 'each'>(
  handler: (files: Chosen extends 'batch' ? FileToUpload[] : FileToUpload) => AlovaMethod<Data>,
  config?: UploadHookConfig<NoInfer<Data>, Chosen>,
) => UploadExposure<Data, Args, Chosen>;

interface AlovaStatics {
  selectFile(options: DialogOptions): RawFile[] | Promise<RawFile[]>;
  converters: FileConverter[];
}

export type AlovaUseUploader = AlovaCall & UploaderCall<Framework> & AlovaStatics;
