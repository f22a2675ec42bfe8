export { Prefetch, type PrefetchProps } from './prefetch.ts';
export { inRequestScope, routeHandler, serverAction } from './visit.ts';
