import { allClients } from '../../../core/client/clients.ts';
import type { Client } from '../../../core/send/client-types.ts';
import { Method } from '../../../core/send/method.ts';
import { bindCustom } from '../../../hooks/controller/bind-custom.ts';
import type { Bind, StateShapes, StatesHook } from '../../../hooks/controller/states-hook.ts';

/** The frameworks whose entries the program imports: in most apps, one. */
export type Framework = keyof StateShapes<unknown>;

const statesHookOf = ({ options }: Client): StatesHook | undefined =>
  (options as { statesHook?: StatesHook }).statesHook;

/** The framework that a hook with these options binds to. */
export const statesHookFor = (options: unknown): StatesHook => {
  const { source } = options as { source?: unknown };
  // A handler does not say which client it is for, so the latest one that names a framework decides.
  const statesHook =
    (source instanceof Method && statesHookOf(source.client)) || allClients().map(statesHookOf).findLast(Boolean);
  if (!statesHook) {
    throw new TypeError(
      "The hooks of reqwell/client need a `statesHook` in createClient. Or import them from your framework's entry, such as reqwell/react.",
    );
  }
  return statesHook;
};

export const bind: Bind = (createController, options, subject) => {
  const statesHook = statesHookFor(options);
  return 'bind' in statesHook
    ? statesHook.bind(createController, options, subject)
    : bindCustom(statesHook)(createController, options);
};
