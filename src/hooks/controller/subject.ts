import type { Client } from '../../core/send/client-types.ts';
import type { Method } from '../../core/send/method.ts';
import { ownerOf } from '../../core/send/place.ts';
import { toMethod } from './run.ts';

const clientNumbers = /* @__PURE__ */ new WeakMap<Client, number>();
let lastNumber = 0;

const numberOf = (client: Client): number => {
  const number = clientNumbers.get(client) ?? ++lastNumber;
  clientNumbers.set(client, number);
  return number;
};

/** A method's key, set apart from the usual one if its answer has another shape. */
export const shapeKeyOf = ({ key, config }: Method): string => (config.hasOwnShape ? `${key} own shape` : key);

/** A request of one client, as a text to compare. It is alike for all that no key tells apart, so a render may ask again and again. */
export const requestOf = (method: Method): string => `${numberOf(method.client)} ${shapeKeyOf(method)}`;

/** What a hook is about: a client, a user and a key. */
export const subjectOf = (method: Method): string => JSON.stringify([ownerOf(method.config), requestOf(method)]);

/** What a handler gives now, for those who only look ahead. The send reports a fault. */
export const peek = (handler: () => unknown): Method | undefined => {
  try {
    return toMethod(handler());
  } catch {
    return undefined;
  }
};
