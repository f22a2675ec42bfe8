import type { Client } from '../core/send/client-types.ts';
import { bootSilentFactory as boot, type BootOptions } from '../offline/boot.ts';

export interface SilentFactoryBootOptions extends Omit<BootOptions, 'client'> {
  /** alova's name for `client`. */
  alova: Client;
}

/** Loads a client's stored queues and starts to send them. Returns a function that stops that. */
export const bootSilentFactory = (options: BootOptions | SilentFactoryBootOptions): (() => void) => {
  for (const name of ['serializers', 'requestWait'])
    if (name in options) console.warn(`bootSilentFactory: there is no \`${name}\` option, so it has no effect.`);
  return boot('alova' in options ? { ...options, client: options.alova } : options);
};
