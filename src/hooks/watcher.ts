import { readOptions } from '../core/values/options.ts';
import type { ControllerFactory } from './controller/controller.ts';
import { SEND_RULES } from './controller/option-rules.ts';
import type { RequestArguments } from './controller/shown-request.ts';
import type { Bind } from './controller/states-hook.ts';
import { createRequestController } from './request.ts';
import type { UseWatcher } from './types.ts';

const createWatcherController: ControllerFactory<RequestArguments> = host =>
  createRequestController(host, { watches: true });

export const watcherHook = <Framework>(bind: Bind): UseWatcher<Framework> =>
  ((source: unknown, watchingStates: unknown[], options?: unknown) => {
    const given = readOptions('useWatcher', SEND_RULES, options, { source, immediate: false });
    return bind(createWatcherController, Object.assign(given, { watchingStates }));
  }) as never;
