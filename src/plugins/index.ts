export { auth, type AuthOptions } from './auth.ts';
export { autoRefresh, type AutoRefreshOptions } from './auto-refresh.ts';
export { invalidateByPath, type InvalidateByPathOptions } from './invalidate-by-path.ts';
export { logger, type LoggerOptions } from './logger.ts';
export { metrics, type Metric } from './metrics.ts';
export { optimistic } from './optimistic.ts';
export { records, type RecordsOptions } from './records/plugin.ts';
export { requestId, type RequestIdOptions } from './request-id.ts';
export { retry, type RetryOptions } from './retry.ts';
export { sync, type SyncOptions } from './sync.ts';
export { throttle, type ThrottleOptions } from './throttle.ts';

export type { Plugin, PluginRequest } from '../core/send/plugin.ts';
export type { SyncChannel } from './sync-channel.ts';
