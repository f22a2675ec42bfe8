import type { Entry } from '../../../core/cache/entry.ts';
import { selectAll } from '../../../core/cache/selection.ts';
import type { Client } from '../../../core/send/client-types.ts';
import { receive, type Render } from '../../../hooks/ssr/arrivals.ts';
import { selectionsOf, type News } from './news.ts';
import { partFor, senderOf, type Page } from './page.ts';

/* What becomes of one client in the browser when the server has something to say. Each `at` is on the browser's clock. */

/** Both times are the server's then, so that they can be compared. Other tabs hear the same from the server. */
const reachOf = (at: number) => ({
  at,
  isLocal: true,
  spares: ({ confirmed }: Entry): boolean => confirmed.origin === 'render' && (confirmed.asOf ?? at) > at,
});

export const deliverNews = (client: Client, news: Pick<News, 'labels'>, at: number): void => {
  for (const selection of selectionsOf(news)) void client.state().cache.invalidate(selection, reachOf(at));
};

/** The user may be another. A client with an `identity` knows that better, and its hooks only need cause to look. */
export const deliverDoubt = (client: Client, at: number): void => {
  const state = client.state();
  const withdraws = !client.options.identity;
  if (withdraws) state.withdrawalCount++;
  void state.cache.invalidate(selectAll(), { ...reachOf(at), withdraws });
};

export const deliverPage = (client: Client, page: Page, render: Render): void => {
  const part = partFor(page, client.options);
  if (!part) return;
  const { owner } = senderOf(client.options);
  const isAnotherUsers = owner !== undefined && (render.isShared || (part.owner ?? owner) !== owner);
  receive(client, part.entries, { ...render, isOutdated: render.isOutdated || isAnotherUsers });
};
