import type { Client } from '../../../core/client.ts';
import { allClients } from '../../../core/clients.ts';
import { Method } from '../../../core/method.ts';
import { bindCustom } from '../../../hooks/bind-custom.ts';
import type { Controller } from '../../../hooks/controller.ts';
import type { Bind, StateShapes, StatesHook } from '../../../hooks/states-hook.ts';

/** The frameworks whose entries the program imports: in most apps, one. */
export type Framework = keyof StateShapes<unknown>;

const statesHookOf = ({ options }: Client): StatesHook | undefined =>
  (options as { statesHook?: StatesHook }).statesHook;

/** An app's own `bind` may take a controller apart, so its functions must not need a `this`. */
const detach = <Options>(controller: Controller<object, Options>): Controller<object, Options> => ({
  getSnapshot: () => controller.getSnapshot(),
  subscribe: listener => controller.subscribe(listener),
  preview: controller.preview?.bind(controller),
  readInputs: controller.readInputs,
  sync: controller.sync,
  start: () => controller.start(),
  stop: () => controller.stop(),
  actions: controller.actions,
  events: controller.events,
});

export const bind: Bind = (createController, options, subject) => {
  const { source } = options as { source?: unknown };
  // A handler does not say which client it is for, so the latest one that names a framework decides.
  const statesHook =
    (source instanceof Method && statesHookOf(source.client)) || allClients().map(statesHookOf).findLast(Boolean);
  if (!statesHook) {
    throw new TypeError(
      "The hooks of reqwell/client need a `statesHook` in createClient. Or import them from your framework's entry, such as reqwell/react.",
    );
  }
  return 'bind' in statesHook
    ? statesHook.bind(host => detach(createController(host)), options, subject)
    : bindCustom(statesHook)(createController, options);
};
