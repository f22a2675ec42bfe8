import type { Method } from './method.ts';
import type { MethodType } from './options.ts';

/** A request as it goes on the wire. */
export interface RequestElements {
  /** With the base URL and the query. */
  url: string;
  type: MethodType;
  headers: Record<string, string>;
  /** JSON is already text. */
  data?: NonNullable<RequestInit['body']>;
}

export type ReportProgress = (loaded: number, total: number) => void;

/** A request under way. */
export interface Transfer<Raw = unknown> {
  response(): Raw | Promise<Raw>;
  headers(): unknown;
  abort(): void;
  onDownload?(report: ReportProgress): void;
  onUpload?(report: ReportProgress): void;
}

export type RequestAdapter<Raw = unknown> = (elements: RequestElements, method: Method) => Transfer<Raw>;

/** Bytes so far. `total` is 0 while it is unknown. */
export interface Progress {
  loaded: number;
  total: number;
}

export type Direction = 'downloading' | 'uploading';

export type ProgressListener = (progress: Partial<Record<Direction, Progress>>) => void;
