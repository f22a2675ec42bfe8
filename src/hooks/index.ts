export { fetcherHook } from './fetcher.ts';
export { paginationHook } from './list/pagination.ts';
export { requestHook } from './request.ts';
export { retriableHook } from './retriable.ts';
export { watcherHook } from './watcher.ts';
export { cursorPaginationHook } from './list/cursor-pagination.ts';
export { autoRequestHook } from './auto-request.ts';
