export { Prefetch, type PrefetchProps } from './prefetch.ts';
export { inRequestScope, serverAction } from './visit.ts';
