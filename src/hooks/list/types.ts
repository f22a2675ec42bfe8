import type { Method } from '../../core/send/method.ts';
import type { States } from '../controller/states-hook.ts';
import type { Failure, FailureOf } from '../failure-types.ts';
import type {
  Actions,
  CompleteEvent,
  ErrorEvent,
  SendOptions,
  StatusFields,
  SuccessEvent,
  WatchOptions,
} from '../types.ts';

/** The rows of a response when no `data` option says where they are. */
export type RowOf<Response> = Response extends readonly (infer Row)[]
  ? Row
  : Response extends { data: readonly (infer Row)[] }
    ? Row
    : unknown;

export interface ListOptions<Response = unknown, Args = unknown[], Row = unknown>
  extends SendOptions<Response, Args>, WatchOptions {
  /** Where the rows are. Default: the response if it is an array, else its `data`. */
  data?: (response: Response) => readonly Row[];
  /** Derives this hook's view of each page's response, before `data` and `total` read it. */
  select?: (response: Response) => Response;
  /** What tells rows apart: a field or a function. Default: `id`, else the row itself. */
  rowKey?: (keyof NoInfer<Row> & string) | ((row: NoInfer<Row>) => unknown);
  /** The filters. A change starts the list again from its first page. */
  watchingStates?: readonly unknown[];
  /** Sends on mount. Default: true. */
  immediate?: boolean;
  /** A response to show until there is a real one. */
  initialData?: Response | (() => Response);
  /**
   * `true` keeps the rows of the last page or filter on screen until the next has some, and `false` drops them at once.
   * Default: they stay while it loads, and leave if it fails.
   */
  keepPrevious?: boolean;
}

export interface PaginationOptions<Response = unknown, Args = unknown[], Row = unknown> extends ListOptions<
  Response,
  Args,
  Row
> {
  /** Default: 1. With 0, pages count from 0. */
  initialPage?: number;
  /** Default: 10. */
  initialPageSize?: number;
  /** Where the number of all rows is. Default: the response's `total`. */
  total?: (response: Response) => number | string | null | undefined;
  /** Shows the first page through `page`, not `page` alone. Default: false. */
  append?: boolean;
  /** Default: true. */
  preloadPreviousPage?: boolean;
  /** Default: true. */
  preloadNextPage?: boolean;
}

export interface PaginationFields<Row = unknown, Failed = Failure> extends StatusFields<Failed> {
  data: Row[];
  page: number;
  pageSize: number;
  total: number | undefined;
  pageCount: number | undefined;
  isLastPage: boolean;
  /** Whether a neighbouring page is being preloaded. */
  fetching: boolean;
}

/** The three edits tell the hook what the server has just done. Each resolves once the list is whole again. */
interface ListActions<Row> {
  /** Puts the row at an index, or after another row. A row that is already there is replaced. */
  insert(this: void, item: Row, position?: number | Row): Promise<void>;
  remove(this: void, ...positions: (number | Row)[]): Promise<void>;
  /** A negative index counts from the end. */
  replace(this: void, item: Row, position: number | Row): Promise<void>;
  /** Drops every cached page and starts again from the first. If that fails, the rows stay. */
  reload(this: void): Promise<void>;
}

interface PaginationActions<Response, Args extends unknown[], Row, Failed>
  extends Actions<Response, Args, PaginationFields<Row>, Failed>, ListActions<Row> {
  /** Fetches a page past the cache: the one given, the one that holds the row, or the current one. */
  refresh(this: void, pageOrItem?: number | Row): Promise<void>;
  onFetchSuccess(this: void, handler: (event: SuccessEvent<Response, Args>) => unknown): this;
  onFetchError(this: void, handler: (event: ErrorEvent<Response, Args, Failed>) => unknown): this;
  onFetchComplete(this: void, handler: (event: CompleteEvent<Response, Args, Failed>) => unknown): this;
}

export type UsePagination<Framework> = <
  Response,
  Args extends unknown[] = [],
  Row = RowOf<Response>,
  Sent extends Method<Response> = never,
>(
  handler: (page: number, pageSize: number, ...args: Args) => Method<Response> | Sent | null | undefined,
  options?: PaginationOptions<NoInfer<Response>, NoInfer<Args>, Row>,
) => States<Framework, PaginationFields<Row, FailureOf<Sent>>> &
  PaginationActions<Response, Args, Row, FailureOf<Sent>>;

export interface CursorOptions<Response = unknown, Args = unknown[], Row = unknown> extends ListOptions<
  Response,
  Args,
  Row
> {
  /** The cursor of the following page, or `null`, `undefined` or `''` at the end. */
  next: (response: Response) => unknown;
  /** The same for the page before. */
  previous?: (response: Response) => unknown;
  /** The cursor that the list starts with. Default: `undefined`. */
  initialCursor?: unknown;
  /** How many pages are held. One more drops a page at the other end. Default: no limit. */
  maxPages?: number;
  /** A list that mounts again starts with the pages that it had, as far as they are cached. Default: false. */
  restorePages?: boolean;
}

export interface CursorFields<Row = unknown, Failed = Failure> extends StatusFields<Failed> {
  data: Row[];
  hasNext: boolean;
  hasPrevious: boolean;
  /** Whether a page is being added at either end. */
  loadingMore: boolean;
}

/** Each resolves when it is done. A failure is in `error`. */
interface CursorActions<Response, Args extends unknown[], Row, Failed>
  extends Actions<Response, Args, CursorFields<Row>, Failed>, ListActions<Row> {
  loadNext(this: void): Promise<void>;
  loadPrevious(this: void): Promise<void>;
}

export type UseCursorPagination<Framework> = <
  Response,
  Cursor = string | undefined,
  Args extends unknown[] = [],
  Row = RowOf<Response>,
  Sent extends Method<Response> = never,
>(
  handler: (cursor: Cursor, ...args: Args) => Method<Response> | Sent | null | undefined,
  options: CursorOptions<NoInfer<Response>, NoInfer<Args>, Row>,
) => States<Framework, CursorFields<Row, FailureOf<Sent>>> & CursorActions<Response, Args, Row, FailureOf<Sent>>;
