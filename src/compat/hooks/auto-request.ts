import { isolate } from '../../core/values/callbacks.ts';
import { hasSameItems } from '../../core/values/copy.ts';
import { LONGEST_DELAY } from '../../core/values/timer.ts';
import { autoRequestHook, type AutoOptions } from '../../hooks/auto-request.ts';
import { createController, type Controller, type Host } from '../../hooks/controller/controller.ts';
import { methodFrom, ShownRequest, type RequestState } from '../../hooks/controller/shown-request.ts';
import { peek } from '../../hooks/controller/subject.ts';
import { isOnline, isVisible, watchEnvironment, type EnvironmentEvent } from '../../timing/environment.ts';
import type { Arg } from '../types.ts';
import { bindWith, takingNullForOff } from './bind.ts';
import type { HookArguments } from './controller.ts';

/** Calls `notify` whenever it is time to send again. Returns a function that ends it. */
type Trigger = (notify: () => void, config: AutoOptions & Arg) => () => void;

/** Where there is no browser, an app assigns its own. */
export type AutoTriggers = Record<'onNetwork' | 'onFocus' | 'onVisibility' | 'onPolling', Trigger>;

type AutoArguments = HookArguments & AutoOptions;

const onEvent =
  (wanted: EnvironmentEvent, isDue = (): boolean => true): Trigger =>
  notify =>
    watchEnvironment(event => event === wanted && isDue() && notify());

const onPolling: Trigger = (notify, { pollingTime = 0 }) => {
  const timer = setInterval(notify, Math.min(pollingTime, LONGEST_DELAY));
  return () => clearInterval(timer);
};

/** alova's hook sends as `send` does: through the cache, with `loading`, and also while the page is hidden. */
const createAutoController = (
  host: Host<AutoArguments>,
  triggers: AutoTriggers,
): Controller<RequestState, AutoArguments> => {
  /** Those of the last send. */
  let args: unknown[] = [];
  let lastSentAt = -Infinity;
  /** Missing while the hook is stopped. */
  let listening: { switches: unknown[]; ends: (() => void)[] } | undefined;

  const request: ShownRequest = new ShownRequest(host, {
    methodFor(trigger) {
      args = trigger.args;
      return request.usualMethodFor(trigger);
    },
  });
  const { runner } = request;

  const notify = (): void => {
    const { throttle = 1000 } = host.options;
    if (!listening || Date.now() - lastSentAt < throttle) return;
    runner.noticeUser();
    // What the last user asked for is not sent for the next.
    const { isOrphaned, wasRoutine } = runner.viewer;
    if (isOrphaned && !wasRoutine) return;
    lastSentAt = Date.now();
    void runner.run({ args: isOrphaned ? [] : args });
  };

  const stopListening = (): void => {
    for (const end of listening?.ends ?? []) void isolate(() => end?.());
    listening = undefined;
  };

  const listen = (): void => {
    const { enableNetwork = true, enableFocus = true, enableVisibility = true, pollingTime = 0 } = host.options;
    const switches = [enableNetwork, enableFocus, enableVisibility, pollingTime];
    if (listening && hasSameItems(listening.switches, switches)) return;
    stopListening();
    listening = { switches, ends: [] };
    for (const [index, name] of (['onNetwork', 'onFocus', 'onVisibility', 'onPolling'] as const).entries())
      if (switches[index]) listening.ends.push(triggers[name](notify, host.options));
  };

  return createController(request.state, {
    ...request.behaviour(),
    sync() {
      request.sync();
      if (listening) listen();
    },
    start() {
      request.start();
      const isServer = typeof window === 'undefined' && peek(() => methodFrom(host.options, []))?.config.ssr !== false;
      if (!isServer) listen();
    },
    stop() {
      stopListening();
      request.stop();
    },
  });
};

export const alovaAutoRequestHook = (): AutoTriggers => {
  const bind = bindWith<AutoArguments>({ controller: () => host => createAutoController(host, hook) });
  const hook: AutoTriggers = Object.assign(takingNullForOff(autoRequestHook(bind)), {
    onNetwork: onEvent('network', isOnline),
    onFocus: onEvent('focus'),
    onVisibility: onEvent('visibility', isVisible),
    onPolling,
  });
  return hook;
};
