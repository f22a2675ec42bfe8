import { soon } from '../../core/values/soon.ts';
import type { Controller, Host } from '../../hooks/controller/controller.ts';

/**
 * In alova, the handler of a hook's first send sees what the components have set as they mounted. So the start is put
 * off, until those are done or the hook has to act: a component that redirects as it mounts still sends its write.
 * Call it before the controller is built, to hear of the scope's end while all of that is still there.
 */
export const prepareLateStart = (host: Host): ((controller: Controller) => void) => {
  let due: (() => void) | undefined;
  const startNow = (): void => {
    const start = due;
    due = undefined;
    start?.();
  };
  host.onScopeEnd?.(startNow);

  return controller => {
    const { start, stop, actions } = controller;
    const { send } = actions;
    let handlersAtMount = host.handlers;
    controller.start = () => {
      due = start;
      handlersAtMount = host.handlers;
      soon(startNow);
    };
    controller.stop = () => {
      // React has taken the handlers away by now, and they are to have their say in a queued write.
      const { handlers } = host;
      host.handlers = handlersAtMount;
      startNow();
      host.handlers = handlers;
      stop();
    };
    actions.send = (...args) => {
      startNow();
      return send?.(...args);
    };
  };
};
