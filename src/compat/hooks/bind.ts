import { allClients } from '../../core/client/clients.ts';
import { Method } from '../../core/send/method.ts';
import type { ControllerFactory } from '../../hooks/controller/controller.ts';
import type { Bind } from '../../hooks/controller/states-hook.ts';
import { isAlova } from '../global-config.ts';
import { adaptController, type HookArguments } from './controller.ts';
import { withNamedInputs } from './named-inputs.ts';

/** A handler does not say which client it is for. */
const isForAlova = ({ source }: HookArguments): boolean =>
  source instanceof Method ? isAlova(source.client) : allClients().some(isAlova);

/** Makes the hooks of an app that calls `createAlova` behave as alova's do. */
export const withAlovaWays = (bind: Bind): Bind =>
  withNamedInputs((createController, options, subject) => {
    const create = createController as ControllerFactory<never> as ControllerFactory<HookArguments>;
    return bind(
      host => (isForAlova(host.options) ? adaptController(create, host) : create(host)),
      options as HookArguments,
      subject,
    );
  });
