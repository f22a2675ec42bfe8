import { allClients } from '../core/client/clients.ts';
import type { Client } from '../core/send/client-types.ts';
import { FLAG, readOptions } from '../core/values/options.ts';
import type { AlovaGlobalConfig } from './types.ts';

export const globalSettings: AlovaGlobalConfig = {};

/** Each hears of every client that `createAlova` makes. */
export const creationListeners = /* @__PURE__ */ new Set<(client: Client) => void>();

export const isAlova = (client: Client): boolean => 'sendByFetch' in client;

/** Whether a request of an alova app's client invalidates the entries of a client by `hitSource`. */
export const mayHit = (sender: Client, client: Client): boolean => {
  const { autoHitCache = 'global' } = globalSettings;
  return autoHitCache === 'global' || (autoHitCache === 'self' && client === sender);
};

/**
 * Sets what holds for every client made by `createAlova`, before or after this call.
 *
 * @example
 * globalConfig({ autoHitCache: 'self' });
 */
export const globalConfig = (config: AlovaGlobalConfig): void => {
  const { autoHitCache } = config;
  // In alova, `undefined` goes back to the default.
  const ssr = 'ssr' in config ? (config.ssr ?? typeof window === 'undefined') : undefined;
  if (autoHitCache !== undefined && !/^(global|self|close)$/.test(autoHitCache))
    throw new TypeError(`globalConfig: autoHitCache must be 'global', 'self' or 'close', not '${autoHitCache}'.`);
  readOptions('globalConfig', { ssr: FLAG }, { ssr, autoHitCache }, globalSettings);
  for (const { options } of allClients().filter(isAlova)) readOptions('globalConfig', { ssr: FLAG }, { ssr }, options);
};
