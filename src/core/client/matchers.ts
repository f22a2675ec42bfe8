import { matchesName } from '../cache/selection.ts';
import type { Client, Matcher, MatcherOptions } from '../send/client-types.ts';
import type { Method } from '../send/method.ts';
import { atOnce } from '../values/callbacks.ts';
import { isPlain } from '../values/kinds.ts';
import { allClients } from './clients.ts';

export const isMatcher = (target: unknown): target is Matcher =>
  typeof target === 'string' || target instanceof RegExp || isPlain(target);

const toMatcherOptions = (matcher: Matcher): MatcherOptions =>
  isPlain(matcher) ? matcher : { name: matcher as string | RegExp };

/** For a matcher that may name its client as alova does. */
export const withClient = (matcher: Matcher): MatcherOptions => {
  const options = toMatcherOptions(matcher);
  return { client: options.alova, ...options };
};

/** One for each key, the latest used last. */
const snapshotsOf = (client: Client, name: MatcherOptions['name']): Method[] => {
  const byKey = new Map<string, Method>();
  for (const method of client.state().snapshots.values()) {
    if (!matchesName(name, `${method.config.name}`)) continue;
    const { key } = method;
    byKey.delete(key);
    byKey.set(key, method);
  }
  return [...byKey.values()];
};

export const matchSnapshots = (matcher: Matcher, within?: Client): Method[] => {
  const { name, filter, client = within } = toMatcherOptions(matcher);
  const methods = (client ? [client] : allClients()).flatMap(each => snapshotsOf(each, name));
  return filter ? methods.filter((method, index) => atOnce('filter', filter(method, index, methods))) : methods;
};
