import type { CacheOptions } from '../core/client/edit.ts';
import type { Expiry } from '../core/cache/policy.ts';
import type { Matcher } from '../core/send/client-types.ts';
import type { CacheFor, CachePolicy } from '../core/send/options.ts';
import type { Progress } from '../core/send/reply.ts';
import type { AlovaConfig, AlovaOptions, AlovaResponded, AlovaSnapshots, Arg, Unchecked } from './types.ts';

/* The names that alova's main entry has for types that go by others here. Each takes alova's parameters. */

export type { CacheMode } from '../core/cache/policy.ts';
export type { EffectRequestParams, ReferingObject } from './types.ts';

export type CacheExpire = Expiry;
export type CacheConfig<_Generics = unknown> = CacheFor;
export type DetailCacheConfig<_Generics = unknown> = CachePolicy;
export type GlobalCacheConfig<_Generics = unknown> = NonNullable<AlovaOptions['cacheFor']> | null;
export type CacheSetOptions = CacheOptions;
export type CacheQueryOptions = CacheOptions;

export type AlovaMethodConfig<_Generics, Data, Body> = AlovaConfig<Data, Body, Unchecked> & Arg;
export type RespondedAlovaGenerics<_Generics, Data, _Body> = Data;
export type ProgressHandler = (progress: Progress) => void;

export type RespondedHandlerRecord<_Generics = unknown> = AlovaResponded<Unchecked>;
export type RespondedHandler<_Generics = unknown> = NonNullable<RespondedHandlerRecord['onSuccess']>;
export type ResponseErrorHandler<_Generics = unknown> = NonNullable<RespondedHandlerRecord['onError']>;
export type ResponseCompleteHandler<_Generics = unknown> = NonNullable<RespondedHandlerRecord['onComplete']>;

export type MethodSnapshotContainer<_Generics = unknown> = AlovaSnapshots;
export type MethodFilter<_Generics = unknown> = Matcher;
