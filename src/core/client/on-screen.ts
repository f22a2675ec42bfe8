import type { Entry, Observer } from '../cache/entry.ts';
import type { Method } from '../send/method.ts';

interface Following {
  live?: boolean;
}

/** A mounted hook's observer, which can be asked what the hook shows. */
export interface HookObserver<Host = { options: Following }> extends Observer {
  method: Method;
  host: Host;
}

export const hooksOn = <Host = { options: Following }>({ observers }: Entry): HookObserver<Host>[] =>
  [...(observers ?? [])].filter((observer): observer is HookObserver<Host> => 'host' in observer);

/** Whether a hook with these options follows the method's entry. */
export const isLive = (method: Method, { live = method.config.live }: Following): boolean =>
  method.isRead && live !== false;
