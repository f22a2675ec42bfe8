import { bind, statesHookFor } from '../../adapters/ui/client/bind.ts';
import { allClients } from '../../core/client/clients.ts';
import { Method } from '../../core/send/method.ts';
import type { ControllerFactory } from '../../hooks/controller/controller.ts';
import type { Bind } from '../../hooks/controller/states-hook.ts';
import { isAlova } from '../global-config.ts';
import { adaptController, type HookArguments } from './controller.ts';
import { withNamedInputs } from './named-inputs.ts';
import { bindAlovaForm, bindFiveFunctions, isAlovaForm } from './states-hook.ts';

/** What one hook does differently for an alova app, beyond what they all do. */
export interface Ways<Options> {
  options?(given: Options): Options;
  controller?(create: ControllerFactory<Options>): ControllerFactory<Options>;
}

/** A handler does not say which client it is for. */
export const isForAlova = (source: unknown): boolean =>
  source instanceof Method ? isAlova(source.client) : allClients().some(isAlova);

/** In alova, `immediate: user && user.isAdmin` is off while there is no user. To the core, `null` leaves the default. */
export const takingNullForOff =
  (hook: unknown) =>
  (source: unknown, config?: { immediate?: unknown }): unknown => {
    const isOff = config?.immediate === null && isForAlova(source);
    return (hook as (source: unknown, config: unknown) => unknown)(
      source,
      isOff ? { ...config, immediate: false } : config,
    );
  };

const frameworkBindFor = (options: unknown): Bind => {
  const statesHook = statesHookFor(options);
  if ('bind' in statesHook) return statesHook.bind;
  return isAlovaForm(statesHook) ? bindAlovaForm(statesHook) : bindFiveFunctions(statesHook);
};

/** Binds a hook to the app's framework, and changes nothing else in it. */
export const bindNatively: Bind = (createController, options, subject) => {
  const bindTo = isAlovaForm(statesHookFor(options)) ? frameworkBindFor(options) : bind;
  return bindTo(createController, options, subject);
};

/** Binds a hook to the app's framework. If the app calls `createAlova`, the hook behaves as alova's does. */
export const bindWith = <Options extends HookArguments>(ways: Ways<Options> = {}): Bind =>
  withNamedInputs((createController, options, subject) => {
    const given = options as unknown as Options;
    if (!isForAlova(given.source)) return bindNatively(createController, options, subject);
    const native = createController as ControllerFactory<never> as ControllerFactory<Options>;
    const create = (ways.controller?.(native) ?? native) as ControllerFactory<HookArguments>;
    const translated: HookArguments = ways.options?.(given) ?? given;
    return frameworkBindFor(options)(host => adaptController(create, host), translated, subject);
  });
