import { ignore } from '../core/values/callbacks.ts';
import { FLAG, readOptions, TIME, type Rules } from '../core/values/options.ts';
import { isOnline, isVisible, watchEnvironment, type EnvironmentEvent } from '../timing/environment.ts';
import { createLoop } from '../timing/loop.ts';
import { createController, type Controller, type Host } from './controller/controller.ts';
import { SEND_RULES } from './controller/option-rules.ts';
import { toMethod } from './controller/run.ts';
import { methodFrom, ShownRequest, type RequestArguments, type RequestState } from './controller/shown-request.ts';
import type { Bind } from './controller/states-hook.ts';
import type { FailureOf } from './failure-types.ts';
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
  <Data, Args extends unknown[] = unknown[], View = Data, Given extends Source<Data, Args> = never>(
    source: Source<Data, Args> | Given,
    options: RequestOptions<NoInfer<Data>, NoInfer<Args>, View> & AutoOptions & WithInitialData,
  ): RequestResult<Framework, Data, Args, View, FailureOf<Given>>;
  <Data, Args extends unknown[] = unknown[], View = Data, Given extends Source<Data, Args> = never>(
    source: Source<Data, Args> | Given,
    options?: RequestOptions<NoInfer<Data>, NoInfer<Args>, View> & AutoOptions,
  ): RequestResult<Framework, Data, Args, View | undefined, FailureOf<Given>>;
}

type AutoArguments = RequestArguments & AutoOptions;

const SWITCHES = { focus: 'enableFocus', visibility: 'enableVisibility', network: 'enableNetwork' } as const;

const RULES: Rules = {
  ...SEND_RULES,
  pollingTime: TIME,
  enableFocus: FLAG,
  enableVisibility: FLAG,
  enableNetwork: FLAG,
  throttle: TIME,
};

const createAutoController = (host: Host<AutoArguments>): Controller<RequestState, AutoArguments> => {
  /** Those of the last send. Until there is one, there is nothing to refresh. */
  let args: unknown[] | undefined;
  /** The pause that the loop runs with, or 0 while it rests. */
  let pause = 0;
  let lastEvent = -Infinity;
  let unwatch: (() => void) | undefined;
  let isServer = false;
  /** Whether the network came back during the request under way, which may have left too early. */
  let hasMissedNetwork = false;

  const request = new ShownRequest(host, {
    methodFor(trigger) {
      args = trigger.args;
      const method = toMethod(methodFrom(host.options, args));
      // A refresh asks the source again, so `sendable` has its say again too.
      trigger.isVetted = true;
      isServer = Boolean(method?.config.ssr);
      if (isServer) adjustLoop();
      hasMissedNetwork = false;
      return method;
    },
    failed() {
      if (hasMissedNetwork) react('network');
    },
  });
  const { runner } = request;

  const isAwake = (): boolean => unwatch !== undefined && !isServer && isVisible() && isOnline();

  const refresh = async (): Promise<void> => {
    if (args && !runner.latest) await runner.run({ args, background: true, force: true }).catch(ignore);
  };

  const loop = createLoop(async () => {
    if (isAwake()) await refresh();
    return pause || false;
  });

  const adjustLoop = (): void => {
    const wanted = isAwake() ? (host.options.pollingTime ?? 0) : 0;
    if (wanted === pause) return;
    pause = wanted;
    if (pause > 0) loop.start(pause);
    else loop.stop();
  };

  const react = (event: EnvironmentEvent): void => {
    const { throttle = 1000, [SWITCHES[event]]: isEnabled = true } = host.options;
    adjustLoop();
    if (!isEnabled || !isAwake()) return;
    if (event === 'network') hasMissedNetwork = runner.latest !== undefined;
    const mayMend = event === 'network' && request.state.current.error !== undefined;
    if (!mayMend && Date.now() - lastEvent < throttle) return;
    lastEvent = Date.now();
    loop.start();
  };

  return createController(request.state, {
    ...request.behaviour(),
    sync() {
      request.sync();
      adjustLoop();
    },
    start() {
      request.start();
      if (!isServer) unwatch ??= watchEnvironment(react);
      adjustLoop();
    },
    stop() {
      unwatch?.();
      unwatch = undefined;
      adjustLoop();
      request.stop();
    },
  });
};

export const autoRequestHook = <Framework>(bind: Bind): UseAutoRequest<Framework> =>
  ((source: unknown, options?: unknown) =>
    bind(createAutoController, readOptions('useAutoRequest', RULES, options, { source }))) as never;
