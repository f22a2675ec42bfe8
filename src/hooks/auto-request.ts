import { isOnline, isVisible, watchEnvironment, type EnvironmentEvent } from '../core/environment.ts';
import { ignore } from '../core/isolate.ts';
import { createLoop } from '../core/loop.ts';
import type { Method } from '../core/method.ts';
import type { Controller, Host } from './controller.ts';
import { RequestController, type RequestArguments, type RequestState } from './request.ts';
import { withTask } from './runner.ts';
import type { Bind } from './states-hook.ts';
import type { RequestOptions, RequestResult, Source, WithInitialData } from './types.ts';

export interface AutoOptions {
  /** The pause between two refreshes, in ms. Default: 0, for no polling. */
  pollingTime?: number;
  /** Refreshes when the window gains focus. Default: true. */
  enableFocus?: boolean;
  /** Refreshes when the page is shown again. Default: true. */
  enableVisibility?: boolean;
  /** Refreshes when the network is back. Default: true. */
  enableNetwork?: boolean;
  /** The least time between two refreshes for those three reasons, in ms. Default: 1,000. */
  throttle?: number;
}

export interface UseAutoRequest<Framework> {
  <Data, Args extends unknown[] = unknown[], View = Data>(
    source: Source<Data, Args>,
    options: RequestOptions<NoInfer<Data>, NoInfer<Args>, View> & AutoOptions & WithInitialData,
  ): RequestResult<Framework, Data, Args, View>;
  <Data, Args extends unknown[] = unknown[], View = Data>(
    source: Source<Data, Args>,
    options?: RequestOptions<NoInfer<Data>, NoInfer<Args>, View> & AutoOptions,
  ): RequestResult<Framework, Data, Args, View | undefined>;
}

type AutoArguments = RequestArguments & AutoOptions;

const SWITCHES = { focus: 'enableFocus', visibility: 'enableVisibility', network: 'enableNetwork' } as const;

const createAutoController = (host: Host<AutoArguments>): Controller<RequestState, AutoArguments> => {
  /** Those of the last send. Until there is one, there is nothing to refresh. */
  let args: unknown[] | undefined;
  /** The pause that the loop runs with, or 0 while it rests. */
  let pause = 0;
  let lastEvent = -Infinity;
  let unwatch: (() => void) | undefined;
  let isServer = false;

  const runner = withTask(new RequestController(host), {
    methodFor(run) {
      const { source, sendable } = host.options;
      args = run.args;
      const method = (typeof source === 'function' ? source(...args) : source) as Method | undefined;
      isServer = !!method?.config?.ssr;
      if (isServer) adjustLoop();
      return method && run.background && sendable && !sendable({ method, args }) ? undefined : method;
    },
  });

  const isAwake = (): boolean => !!unwatch && !isServer && isVisible() && isOnline();

  const refresh = async (): Promise<void> => {
    if (args && !runner.latest) await runner.run({ args, background: true, force: true }).catch(ignore);
  };

  const loop = createLoop(async () => {
    if (isAwake()) await refresh();
    return pause || false;
  });

  const adjustLoop = (): void => {
    const wanted = (isAwake() && host.options.pollingTime) || 0;
    if (wanted === pause) return;
    pause = wanted;
    if (pause) loop.start(pause);
    else loop.stop();
  };

  const react = (event: EnvironmentEvent): void => {
    const { throttle = 1000, [SWITCHES[event]]: isEnabled = true } = host.options;
    adjustLoop();
    if (!isEnabled || !isAwake() || Date.now() - lastEvent < throttle) return;
    lastEvent = Date.now();
    loop.start();
  };

  return withTask(runner, {
    sync: adjustLoop,
    started() {
      if (!isServer) unwatch ??= watchEnvironment(react);
      adjustLoop();
    },
    stopped() {
      unwatch = void unwatch?.();
      adjustLoop();
    },
  });
};

export const autoRequestHook = <Framework>(bind: Bind): UseAutoRequest<Framework> =>
  ((source: unknown, options?: AutoArguments) => bind(createAutoController, { ...options, source })) as never;
