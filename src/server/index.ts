export { fileStorage } from '../adapters/storage/file/file-storage.ts';
export { redisStorage } from '../adapters/storage/redis/redis-storage.ts';
export { createCaptchaProvider } from './captcha.ts';
export { RateLimitError } from './rate-limit-error.ts';
export { createRateLimiter } from './rate-limiter.ts';
export { redisChannel } from './redis-channel.ts';
export { withRequestScope, type ScopeOptions } from './scope/index.ts';
export { retry } from './retry.ts';

export type { FileStorageOptions } from '../adapters/storage/file/file-storage.ts';
export type { KeyValueStore } from '../adapters/storage/key-value-store.ts';
export type { RedisConnection } from '../adapters/storage/redis/connection.ts';
export type { RedisStorageOptions } from '../adapters/storage/redis/redis-storage.ts';
export type { CaptchaOptions, CaptchaProvider, CodeSet } from './captcha.ts';
export type { Limit, RateLimiterOptions } from './rate-limiter.ts';
export type { RedisChannel, RedisChannelOptions } from './redis-channel.ts';
export type { RetryOptions } from './retry.ts';
export type { Sendable, WrappedMethod } from './wrapped-method.ts';
