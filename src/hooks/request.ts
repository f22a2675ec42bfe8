import { readOptions } from '../core/values/options.ts';
import { createController, type Controller, type Host } from './controller/controller.ts';
import { SEND_RULES } from './controller/option-rules.ts';
import {
  ShownRequest,
  type RequestArguments,
  type RequestState,
  type RequestTask,
} from './controller/shown-request.ts';
import type { Bind } from './controller/states-hook.ts';
import type { UseRequest } from './types.ts';

export const createRequestController = (
  host: Host<RequestArguments>,
  task?: RequestTask,
): Controller<RequestState, RequestArguments> => {
  const request = new ShownRequest(host, task);
  return createController(request.state, request.behaviour());
};

export const requestHook = <Framework>(bind: Bind): UseRequest<Framework> =>
  ((source: unknown, options?: unknown) =>
    bind(createRequestController, readOptions('useRequest', SEND_RULES, options, { source }))) as never;
