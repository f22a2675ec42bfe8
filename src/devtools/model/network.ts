import { RequestError } from '../../core/send/error.ts';
import type { Next, PluginRequest } from '../../core/send/plugin.ts';
import { ignore } from '../../core/values/callbacks.ts';
import { pretendOffline } from '../../timing/environment.ts';
import { wait } from '../../timing/wait.ts';

export type Condition = 'normal' | 'slow' | 'failing' | 'offline';

/** What `slow` adds to each attempt, in ms. */
export const SLOW_DELAY = 2000;

/** The network as the developer wants the app to meet it. */
export interface Network {
  condition: Condition;
  set(condition: Condition): void;
  attempt(request: PluginRequest, next: Next): Promise<Response>;
}

export const createNetwork = (): Network => {
  let goOnline: (() => void) | undefined;

  const network: Network = {
    condition: 'normal',
    set(condition) {
      if (condition === network.condition) return;
      network.condition = condition;
      goOnline?.();
      goOnline = condition === 'offline' ? pretendOffline() : undefined;
    },
    async attempt({ method, signal }, next) {
      // After an abort, `next` sends nothing and throws the usual error.
      if (network.condition === 'slow') await wait(SLOW_DELAY, signal).catch(ignore);
      if (network.condition === 'offline') throw new RequestError('network', method, 'the inspector is set to Offline');
      if (network.condition !== 'failing') return next();
      return Response.json({ message: 'The inspector is set to Failing.' }, { status: 500 });
    },
  };
  return network;
};
