import { createClient } from 'reqwell';
import { devtools } from 'reqwell/devtools';
import { autoRefresh, invalidateByPath, records } from 'reqwell/plugins';

type Member = { type: 'member'; id: number; name: string };
type Message = { type: 'message'; id: number; text: string; author: Member };

const client = createClient({
  baseURL: '/api',
  plugins: [
    invalidateByPath(),
    records({
      identify: ({ type, id }) =>
        typeof type === 'string' && typeof id === 'number' && `${type}:${id}`,
    }),
    autoRefresh({ olderThan: 1000 }),
    devtools(),
  ],
});

export const getMe = () => client.Get<Member>('/members/1');
export const rename = (name: string) => client.Patch<Member>('/members/1', { name });

export const getMessages = () => client.Get<Message[]>('/messages');
export const post = (text: string) => client.Post<Message>('/messages', { authorId: 1, text });

/** Stands for another user's browser, so it goes past the client. */
export const postAsHeron = () =>
  fetch('/api/messages', {
    method: 'POST',
    body: JSON.stringify({ authorId: 2, text: 'Did I miss anything?' }),
  });
