import { cachedFor, type Run } from '../../hooks/controller/run.ts';
import type { Ways } from './bind.ts';
import type { HookArguments } from './controller.ts';
import { extendHost } from './host.ts';

const showsAsBusy = (run: Run): boolean => !cachedFor(run.method, run);

/** In alova, a fetch that the cache answers never shows as `loading`. */
export const fetcherWays: Ways<HookArguments> = {
  controller: create => host => create(extendHost(host, { options: () => ({ ...host.options, showsAsBusy }) })),
};
