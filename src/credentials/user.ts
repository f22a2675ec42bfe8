import type { Client, ClientState } from '../core/send/client-types.ts';
import { isSomebody, ownerOf } from '../core/send/place.ts';

/** Who was using a client at one moment. Work that is put off belongs to them, and never goes out as another. */
export interface User {
  client: Client;
  state: ClientState;
  owner: string | undefined;
  clearCount: number;
}

export const currentUserOf = (client: Client): User => {
  const state = client.state();
  return { client, state, owner: ownerOf(client.options), clearCount: state.clearCount };
};

/** Whether `client.clear()` has been called since, after which the user may be another. */
export const wasCleared = ({ state, clearCount }: User): boolean => state.clearCount !== clearCount;

export const hasChanged = (user: User): boolean => wasCleared(user) || user.owner !== ownerOf(user.client.options);

/** Like `hasChanged`, except that a visitor who signs in is still there. */
export const hasLeft = (user: User): boolean => (isSomebody(user.owner) ? hasChanged(user) : wasCleared(user));

/** Whether the client's `identity` names somebody new. */
export const hasArrivedSince = (user: User): boolean => {
  const owner = ownerOf(user.client.options);
  return isSomebody(owner) && owner !== user.owner;
};
