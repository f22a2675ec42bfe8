import type { CacheOptions } from '../core/client/edit.ts';
import type { CacheMode, Expiry } from '../core/cache/policy.ts';
import type { Matcher, MatcherOptions } from '../core/send/client-types.ts';
import type { Method } from '../core/send/method.ts';
import type { CacheFor, CachePolicy } from '../core/send/options.ts';
import type { Progress } from '../core/send/reply.ts';
import type {
  Alova,
  AlovaConfig,
  AlovaMethod,
  AlovaOptions,
  AlovaResponded,
  AlovaSnapshots,
  Arg,
  Unchecked,
} from './types.ts';

/* The names that alova's main entry has for types that go by others here. Each takes alova's parameters. */

export type { CacheMode } from '../core/cache/policy.ts';
export type { EffectRequestParams, ReferingObject } from './types.ts';

export type CacheExpire = Expiry;
export type CacheExpireGetter<_Generics = unknown> = (event: { method: Method; mode: CacheMode }) => Expiry;
export type CacheConfig<_Generics = unknown> = CacheFor;
export type DetailCacheConfig<_Generics = unknown> = CachePolicy;
export type GlobalCacheConfig<_Generics = unknown> = NonNullable<AlovaOptions['cacheFor']> | null;
export type CacheSetOptions = CacheOptions;
export type CacheQueryOptions = CacheOptions;

export type AlovaMethodConfig<_Generics, Data, Body> = AlovaConfig<Data, Body, Unchecked> & Arg;
export type AlovaMethodCommonConfig<_Generics, Data, Body> = AlovaMethodConfig<unknown, Data, Body> &
  Pick<Parameters<Alova['Request']>[0], 'url' | 'method' | 'data'>;
export type MethodRequestConfig = Required<Pick<AlovaConfig, 'params' | 'headers'>>;
export type AbortFunction = AlovaMethod['abort'];
export type RespondedAlovaGenerics<_Generics, Data, _Body> = Data;
export type ProgressHandler = (progress: Progress) => void;

export type RespondedHandlerRecord<_Generics = unknown> = AlovaResponded<Unchecked>;
export type RespondedHandler<_Generics = unknown> = NonNullable<RespondedHandlerRecord['onSuccess']>;
export type ResponseErrorHandler<_Generics = unknown> = NonNullable<RespondedHandlerRecord['onError']>;
export type ResponseCompleteHandler<_Generics = unknown> = NonNullable<RespondedHandlerRecord['onComplete']>;

export type MethodSnapshotContainer<_Generics = unknown> = AlovaSnapshots;
export type MethodFilter<_Generics = unknown> = Matcher;
export type MethodDetaiedFilter<_Generics = unknown> = MatcherOptions;
export type MethodFilterHandler<_Generics = unknown> = NonNullable<MatcherOptions['filter']>;

/** The `locker` of a store, for `atomize`. `lock` rejects if the name is taken. */
export type AlovaStorageAdapterLocker = Record<'lock' | 'unlock', (names: string | string[]) => Promise<void>>;

export interface FetchRequestState<Loading = Unchecked, Failed = Unchecked, Down = Unchecked, Up = Unchecked> {
  loading: Loading;
  error: Failed;
  downloading: Down;
  uploading: Up;
}

export type FrontRequestState<
  Loading = Unchecked,
  Data = Unchecked,
  Failed = Unchecked,
  Down = Unchecked,
  Up = Unchecked,
> = FetchRequestState<Loading, Failed, Down, Up> & { data: Data };
