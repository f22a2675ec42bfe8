import type { Bind } from '../../hooks/controller/states-hook.ts';

/** Set while `mapAlovaHook` makes a component's hooks. At any other time a watched string is a value. */
export const naming: { resolve?<Options>(options: Options): Options } = {};

export const withNamedInputs =
  (bind: Bind): Bind =>
  (createController, options, subject) =>
    bind(createController, naming.resolve?.(options) ?? options, subject);
