import type { Client } from '../../../core/client.ts';
import { allClients } from '../../../core/clients.ts';
import { Method } from '../../../core/method.ts';
import { bindCustom } from '../../../hooks/bind-custom.ts';
import type { Bind, StateShapes, StatesHook } from '../../../hooks/states-hook.ts';

/** The frameworks whose entries the program imports: in most apps, one. */
export type Framework = keyof StateShapes<unknown>;

const statesHookOf = ({ options }: Client): StatesHook | undefined =>
  (options as { statesHook?: StatesHook }).statesHook;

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
  return ('bind' in statesHook ? statesHook.bind : bindCustom(statesHook))(createController, options, subject);
};
