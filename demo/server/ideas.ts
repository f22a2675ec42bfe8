import { Like } from '../schemas.ts';
import { HttpError, readBody, type Routes } from './route.ts';
import { createTable } from './table.ts';

export const ideaRoutes = (think: () => Promise<void>): Routes => {
  const ideas = createTable('idea', [
    { title: 'A picnic by the river', likes: 24, liked: false, closed: false },
    { title: 'A night walk with lanterns', likes: 17, liked: true, closed: false },
    { title: 'Homework in the holidays', likes: 2, liked: false, closed: true },
    { title: 'A den-building contest', likes: 11, liked: false, closed: false },
  ]);

  return {
    'GET /ideas': ideas.all,
    async 'PUT /ideas/:id/like'({ id, request }) {
      const { liked } = await readBody(Like, request);
      await think();
      const idea = ideas.get(id);
      if (idea.closed) throw new HttpError(403, 'Voting on this idea is closed.');
      return ideas.update(id, { liked, likes: idea.likes + Number(liked) - Number(idea.liked) });
    },
  };
};
