import { allClients } from '../clients.ts';
import type { Method } from '../method.ts';
import { isMatcher, matchesName, toMatcherOptions, type MatcherOptions } from '../snapshots.ts';
import { openEntry } from './entries.ts';
import { invalidate, invalidateAll } from './invalidate.ts';
import { selectHitBy, type Selection } from './labels.ts';
import { methodsOf, type Target } from './targets.ts';

export const selectNamed = (name: MatcherOptions['name']): Selection =>
  typeof name === 'string'
    ? { labels: [`n${name}`] }
    : { labels: [], scan: 'n', pattern: name, matches: label => matchesName(name, label.slice(1)) };

const invalidateEverywhere = (selection: Selection): Promise<unknown> =>
  Promise.all(allClients().map(client => invalidate(client.state(), selection)));

const invalidationsFor = (target?: Target): Promise<unknown>[] => {
  if (target === undefined) return allClients().map(client => invalidateAll(client.state()));

  // A name alone also reaches the entries that no method of this page has touched. A filter needs the methods.
  const matcher = isMatcher(target) ? toMatcherOptions(target) : undefined;
  if (matcher && !matcher.filter) {
    const selection = selectNamed(matcher.name);
    return [matcher.client ? invalidate(matcher.client.state(), selection) : invalidateEverywhere(selection)];
  }

  const methods = methodsOf(target);
  return [...new Set(methods.map(method => method.client))].map(client =>
    invalidate(client.state(), { labels: [] }, methods.filter(method => method.client === client).map(openEntry)),
  );
};

/** Invalidates the targets, or with none given every entry of every client. */
export const invalidateCache = async (target?: Target): Promise<void> => {
  await Promise.all(invalidationsFor(target));
};

/** Invalidates what has this method as its `hitSource`, as if it had just succeeded. */
export const hitCacheBySource = async (method: Method): Promise<void> => {
  await invalidateEverywhere(selectHitBy(method));
};
