import type { ReportProgress } from '../wire/read-body.ts';
import type { RequestElements } from '../wire/request.ts';
import type { Method } from './method.ts';

/** A request under way. */
export interface Transfer<Raw = unknown> {
  response(): Raw | Promise<Raw>;
  headers(): unknown;
  abort(): void;
  onDownload?(report: ReportProgress): void;
  onUpload?(report: ReportProgress): void;
}

export type RequestAdapter<Raw = unknown> = (elements: RequestElements, method: Method) => Transfer<Raw>;
