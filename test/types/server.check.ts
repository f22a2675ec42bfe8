import { createAlova, createClient, invalidateCache, type AlovaGlobalCacheAdapter, type Method } from 'reqwell';
import {
  atomize,
  createCaptchaProvider,
  createRateLimiter,
  fileStorage,
  HookedMethod,
  retry,
  type Sendable,
  type WrappedMethod,
} from 'reqwell/server';
import { expectTypeOf } from 'vitest';

declare const adapter: AlovaGlobalCacheAdapter;

const prices = createClient().Get<number[]>('/prices');
const limit = createRateLimiter({ storage: fileStorage({ directory: '.cache' }) });

expectTypeOf(await atomize(limit(retry(prices)), { channel: ['a', 'b'] })).toEqualTypeOf<number[]>();
expectTypeOf(await limit<number[]>(prices, { key: method => method.url })).toEqualTypeOf<number[]>();
expectTypeOf(await new HookedMethod(prices, async force => (await prices.send(force)).length)).toEqualTypeOf<number>();
expectTypeOf((await limit(prices).consume()).remainingPoints).toEqualTypeOf<number>();
retry(prices) satisfies Method<number[]> & Sendable<number[]> & WrappedMethod<number[]>;
await invalidateCache(retry(prices));

// @ts-expect-error A key is known at once.
void limit(prices, { key: async () => 'ann' });
// @ts-expect-error A promise has been sent already.
void atomize(prices.send());

// What alova apps write.
const sms = createAlova().Post<{ id: string }>('/sms', { phone: '1' });
const limited = createRateLimiter({ storage: adapter, keyPrefix: 'sms' })(sms, { key: method => method.data.phone });
expectTypeOf(await limited).toEqualTypeOf<{ id: string }>();
await createCaptchaProvider({ store: adapter, resendFormStore: true }).sendCaptcha(
  () => retry(limited, { retry: (error: Error) => error.message === 'busy' }),
  { key: '1' },
);
