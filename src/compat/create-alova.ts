import type { Client } from '../core/send/client-types.ts';
import type { ClientOptions, ClientSettings } from '../core/send/options.ts';
import { readOptions } from '../core/values/options.ts';
import { isSafeVerb, type MethodType } from '../core/wire/request.ts';
import { storesOf, toClientCacheFor } from './cache.ts';
import type { FetchRequestInit } from './fetch.ts';
import { creationListeners, globalSettings, mayHit } from './global-config.ts';
import { addAlovaMembers, createMethod, equipMethod, toBeforeRequest } from './method.ts';
import { createRetiredCheck, warnOfNoEffect, withoutRetired } from './no-effect.ts';
import { describeParams } from './params.ts';
import { alovaPlugin } from './plugin.ts';
import { sendByFetch } from './send-by-fetch.ts';
import { hasQueueSerializer } from './serializers.ts';
import { snapshotsOf } from './snapshots.ts';
import type { Alova, AlovaConfig, AlovaMethod, AlovaOptions } from './types.ts';

export type CreateAlova = <Config = FetchRequestInit, Raw = Response, RawHeaders = Headers>(
  options?: AlovaOptions<Config, Raw, RawHeaders>,
) => Alova<Config, RawHeaders>;

let createdCount = 0;

/** The core would refuse a negative timeout, or the `NaN` of a missing environment variable. In alova they set none. */
const timeoutOf = ({ timeout }: Pick<AlovaOptions, 'timeout'>): number | undefined => {
  if (typeof timeout !== 'number' || timeout >= 0) return timeout ?? undefined;
  warnOfNoEffect('createAlova', `timeout: ${timeout}`, 'Give a number of ms, or leave it out.');
  return undefined;
};

/** Makes `createAlova`: a client with alova's defaults, whose methods and adapters behave as they do there. */
export const alovaPreset =
  (createClient: (options: ClientOptions) => Client): CreateAlova =>
  (options = {}) => {
    const checkNames = createRetiredCheck();
    checkNames(options);
    addAlovaMembers();

    const defaults = {
      id: ++createdCount,
      live: false,
      shareRequest: !('shareRequest' in options),
      ssr: globalSettings.ssr,
    };
    const alova: Alova = createClient({
      ...readOptions('createAlova', {}, withoutRetired(options), defaults),
      // Its adapters take options and params of their own, and an answer is for every request with its key.
      ...({ trustsOptions: true, ignoresEdits: true, hasOwnEncoding: true } satisfies Partial<ClientSettings>),
      ...({ onMethod: equipMethod, mayHit: client => mayHit(alova, client) } satisfies Partial<ClientSettings>),
      ...({ isStorable: value => hasQueueSerializer(alova, value) } satisfies Partial<ClientSettings>),
      cacheFor: toClientCacheFor(options),
      timeout: timeoutOf(options),
      ...(typeof options.beforeRequest === 'function' && { beforeRequest: toBeforeRequest(options.beforeRequest) }),
      paramsSerializer: describeParams,
      plugins: [...(options.plugins ?? []), alovaPlugin],
    }) as Alova;

    const make = (type: MethodType, url: string, config?: AlovaConfig, data?: unknown): AlovaMethod => {
      checkNames(config ?? {});
      return createMethod(type, alova, url, config ?? {}, data);
    };

    const verbs = ['Get', 'Head', 'Options', 'Post', 'Put', 'Patch', 'Delete'].map(verb => {
      const type = verb.toUpperCase() as MethodType;
      const withoutBody = (url: string, config?: AlovaConfig) => make(type, url, config);
      const withBody = (url: string, data?: unknown, config?: AlovaConfig) => make(type, url, config, data);
      return [verb, isSafeVerb(type) ? withoutBody : withBody];
    });

    Object.assign(alova, Object.fromEntries(verbs), storesOf(alova, options), {
      id: `${alova.options.id}`,
      Request: ({ url, method = 'GET', data, ...config }: Parameters<Alova['Request']>[0]) =>
        make(method.toUpperCase() as MethodType, url, config, data),
      snapshots: snapshotsOf(alova),
      sendByFetch,
    });
    for (const listener of creationListeners) listener(alova);
    return alova;
  };
