import type { Method } from '../../core/send/method.ts';
import { maskedUrlOf } from '../../credentials/mask.ts';

/** What the panel calls a request. All of it is safe to show. */
export interface Identity {
  verb: string;
  address: string;
  name?: string;
}

export const identify = (method: Method): Identity => ({
  verb: method.type,
  address: maskedUrlOf(method),
  name: method.config.name?.toString(),
});

/** An address without its origin, which is the same in row after row. */
export const pathOf = (address: string): string => address.replace(/^(\w+:)?\/\/[^/?]*/, '') || '/';

/** One title for the requests that differ only in their query. */
export const titleOf = ({ verb, address, name }: Identity): string =>
  name ?? `${verb} ${pathOf(address).replace(/\?.*/, '')}`;
