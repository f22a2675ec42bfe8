import { UploadQuery } from '../schemas.ts';
import { check, type Routes } from './route.ts';
import { createTable } from './table.ts';

const BYTES_PER_PAUSE = 500_000;

/** Counts the bytes and keeps none. It reads slowly, since over loopback there would be no progress to watch. */
export const uploadRoutes = (pause: () => Promise<void>): Routes => {
  const uploads = createTable<{ name: string; size: number }>('upload');

  return {
    'GET /uploads': () => uploads.all().reverse(),
    async 'POST /uploads'({ query, request }) {
      const { name } = check(UploadQuery, query);
      let size = 0;
      let pauses = 0;
      for await (const chunk of request) {
        size += (chunk as Buffer).length;
        for (; pauses < size / BYTES_PER_PAUSE; pauses++) await pause();
      }
      return uploads.add({ name, size });
    },
  };
};
