import { NewPost, PostQuery } from '../schemas.ts';
import { check, readBody, type Routes } from './route.ts';
import { createTable } from './table.ts';

const SIGHTINGS = [
  'An otter slid down the bank',
  'A heron stood very still',
  'Two wrens had a loud argument',
  'A fox trotted past',
  'A newt came up for air',
  'A badger dug something up',
  'Fresh lynx tracks appeared',
];
const PLACES = ['by the old mill', 'near the footbridge'];

const PAGE_SIZE = 5;
const SAMPLE_GAP = 47 * 60_000;

export const postRoutes = (): Routes => {
  const texts = PLACES.flatMap((_, turn) =>
    SIGHTINGS.map((sighting, index) => `${sighting} ${PLACES[(index + turn) % PLACES.length]}.`),
  );
  const posts = createTable(
    'post',
    texts.map((text, index) => ({ text, postedAt: new Date(Date.now() - (texts.length - index) * SAMPLE_GAP) })),
  );

  return {
    'GET /posts'({ query }) {
      const { cursor = Infinity } = check(PostQuery, query);
      const older = posts.all().filter(post => post.id < Number(cursor));
      const data = older.slice(-PAGE_SIZE).reverse();
      return { data, next: older.length > PAGE_SIZE ? String(data.at(-1)!.id) : null };
    },
    'POST /posts': async ({ request }) => posts.add({ ...(await readBody(NewPost, request)), postedAt: new Date() }),
  };
};
