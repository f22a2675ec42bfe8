import { NewMessage, NewName } from '../schemas.ts';
import { readBody, type Routes } from './route.ts';
import { createTable } from './table.ts';

export const clubRoutes = (): Routes => {
  const members = createTable('member', [
    { type: 'member', name: 'Otter' },
    { type: 'member', name: 'Heron' },
  ]);
  const messages = createTable('message', [
    { authorId: 1, text: 'Who is up for a swim?' },
    { authorId: 2, text: 'I will stand and watch.' },
    { authorId: 1, text: 'Meet at the old mill, then.' },
  ]);

  const withAuthor = ({ id, text, authorId }: ReturnType<typeof messages.get>) => ({
    type: 'message',
    id,
    text,
    author: members.get(authorId),
  });

  return {
    'GET /members/:id': ({ id }) => members.get(id),
    'PATCH /members/:id': async ({ id, request }) => members.update(id, await readBody(NewName, request)),
    'GET /messages': () => messages.all().map(withAuthor),
    async 'POST /messages'({ request }) {
      const { authorId, text } = await readBody(NewMessage, request);
      return withAuthor(messages.add({ authorId: members.get(authorId).id, text }));
    },
  };
};
