import { feed } from './feed.ts';
import { form } from './form.ts';
import { pages } from './pages.ts';
import { asked, auto, fetcher, many, plain, tracked, watcher } from './reads.ts';
import { queuedWrite, retriedWrite } from './writes.ts';

/**
 * Each kind of screen gives:
 * - `inputs`, and `use(hooks, inputs)`, which calls its hook;
 * - `actions`, each of which is something that its user does;
 * - `check(shown)`, which holds it to the server's data when all is quiet;
 * - `follows()`, the paths that an invalidation may fetch for it;
 * - perhaps `checkFailed(shown)`, for when it shows a failure, or `keepsFailure` if no invalidation ends one;
 * - perhaps `mounting()`.
 */
export const SCREENS = {
  plain,
  tracked,
  watcher,
  asked,
  many,
  fetcher,
  auto,
  retriedWrite,
  queuedWrite,
  form,
  pages,
  feed,
};
