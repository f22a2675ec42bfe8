import type { Client } from '../core/client.ts';
import { allClients } from '../core/clients.ts';
import { withDefaults } from '../core/options.ts';
import type { AlovaGlobalConfig } from './types.ts';

export const globalSettings: AlovaGlobalConfig = {};

export const isAlova = (client: Client): boolean => 'sendByFetch' in client;

/** Sets what holds for every client made by `createAlova`, before or after this call. */
export const globalConfig = ({ ssr, autoHitCache }: AlovaGlobalConfig): void => {
  if (autoHitCache !== undefined && !/^(global|self|close)$/.test(autoHitCache))
    throw new TypeError(`globalConfig: autoHitCache must be 'global', 'self' or 'close', not '${autoHitCache}'.`);
  withDefaults(globalSettings, { ssr, autoHitCache });
  for (const { options } of allClients().filter(isAlova)) withDefaults(options, { ssr });
};
