import type { Store } from '../../core/cache/store.ts';
import { allClients } from '../../core/client/clients.ts';
import type { Client } from '../../core/send/client-types.ts';
import { Method } from '../../core/send/method.ts';
import { isObject, type Fields } from '../../core/values/kinds.ts';
import { weakly, type Weak } from '../../core/values/weak.ts';
import type { Host } from '../../hooks/controller/controller.ts';
import type { FormSource } from '../../hooks/form/record.ts';
import type { SendEvent } from '../../hooks/types.ts';
import { isAlova } from '../global-config.ts';
import { withSerializers } from '../serializers.ts';
import type { Ways } from './bind.ts';
import type { HookArguments } from './controller.ts';
import { extendHost } from './host.ts';
import type { AlovaFormOptions } from './types.ts';

type FormArguments = HookArguments & Pick<FormSource, 'source'> & AlovaFormOptions<Fields>;

/** What the hooks of one form agree on. */
interface Agreement {
  /** The client whose user the form belongs to. */
  client?: Weak<Client>;
  resets?: boolean;
}

const agreements = /* @__PURE__ */ new Map<string | number, Agreement>();

/** The first hook of a form says whether a submit resets it. */
const agreementOf = ({ id, resetAfterSubmiting: resets }: FormArguments): Agreement => {
  if (id === undefined) return { resets };
  const agreement = agreements.get(id) ?? { resets };
  agreements.set(id, agreement);
  return agreement;
};

/** For a form whose handler may not be asked: the latest client, and rather one that knows its user. */
const likelyClient = (): Client | undefined => {
  const clients = allClients().filter(isAlova);
  return clients.findLast(({ options }) => options.identity) ?? clients.at(-1);
};

const translate = (given: FormArguments): FormArguments => {
  const { source, store } = given;
  const { enable, serializers } = isObject(store) ? store : { enable: store, serializers: undefined };
  const agreement = agreementOf(given);

  /** As in alova, the handler is called ahead of a submit only to find a draft. */
  const sampler = (form: Fields): unknown => {
    const sample = enable ? source(form) : undefined;
    if (enable && !(sample instanceof Method)) return sample;
    const own = sample instanceof Method ? sample : undefined;
    const client = agreement.client?.deref() ?? own?.client ?? likelyClient();
    agreement.client = client && weakly(client);
    return own?.client === client ? own : client?.Post('');
  };

  const seams = {
    sampler,
    keepsDraft: true,
    waitsForDraft: true,
    wrapStore: (l2: Store) => withSerializers(l2, serializers),
  };
  return { ...given, ...seams, store: Boolean(enable), resetAfterSubmiting: agreement.resets };
};

/** In alova, the form has been reset by the time that the app hears of a submit's success. */
const resettingFirst = (host: Host<FormArguments>): Host<FormArguments> => {
  const conclusions = new WeakMap<unknown[], () => void>();
  const onSubmit = (args: unknown[], conclude: () => void): unknown => conclusions.set(args, conclude);
  const onSuccess = ({ args }: SendEvent): void => conclusions.get(args)?.();
  return extendHost(host, {
    options: () => ({ ...host.options, onSubmit }),
    handlers: () => [['onSuccess', onSuccess], ...host.handlers],
  });
};

export const formWays: Ways<FormArguments> = {
  options: translate,
  controller: create => host => create(resettingFirst(host)),
};
