import { Method } from '../../../core/method.ts';
import { bindCustom } from '../../../hooks/bind-custom.ts';
import { defaults, type Bind, type StateShapes, type StatesHook } from '../../../hooks/states-hook.ts';

/** The frameworks whose entries the program imports: in most apps, one. */
export type Framework = keyof StateShapes<unknown>;

export const bind: Bind = (createController, options) => {
  const { source } = options as { source?: unknown };
  const own = source instanceof Method ? (source.client.options as { statesHook?: StatesHook }).statesHook : undefined;
  const statesHook = own ?? defaults.statesHook;
  if (!statesHook) {
    throw new TypeError(
      "The hooks of reqwell/client need a `statesHook` in createClient. Or import them from your framework's entry, such as reqwell/react.",
    );
  }
  return ('bind' in statesHook ? statesHook.bind : bindCustom(statesHook))(createController, options);
};
