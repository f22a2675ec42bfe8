import { toContent } from '../cache/content.ts';
import { notify } from '../cache/entry.ts';
import type { Expiries } from '../cache/policy.ts';
import { levelsOf, persist } from '../cache/stored.ts';
import { hasFunction, typeNameOf, type Fields } from '../values/kinds.ts';
import { isCredential } from './origins.ts';
import { isSomebody, type Place } from './place.ts';
import type { Prepared } from './prepare.ts';
import type { Answer } from './reply.ts';

export const canBeReadOnce = ({ data }: Answer): boolean => /Response|Stream/.test(typeNameOf(data));

/** An adapter that is not fetch may give its headers as a plain object. */
const cacheControlOf = ({ headers }: Answer): unknown =>
  hasFunction(headers, 'get') ? headers?.get('cache-control') : (headers as Fields | undefined)?.['cache-control'];

const isTiedToUser = ({ owner }: Place, { outgoing, edits }: Prepared): boolean =>
  isSomebody(owner) ||
  edits !== '' ||
  Object.entries(outgoing.config.headers).some(([name, value]) => value && isCredential(outgoing, name));

/** Whether a server's store, which all its users read, could give one user's answer to another. */
export const mustStayOutOfStores = (answer: Answer, place: Place, prepared: Prepared): boolean =>
  Boolean(prepared.outgoing.config.ssr) &&
  /\b(private|no-store)\b/i.test(`${cacheControlOf(answer)}`) &&
  !isTiedToUser(place, prepared);

interface Keeping {
  expiries: Expiries;
  /** When its request started. */
  askedAt: number;
  isPrivate: boolean;
  /** Whether mounted hooks are left as they are. */
  isQuiet: boolean;
}

/** Makes an answer its entry's own, and gives the work that the stores then have. */
export const keepAnswer = (answer: Answer, place: Place, keeping: Keeping): Promise<unknown> | undefined => {
  const { cache, entry, policy } = place;
  const { expiries, askedAt, isPrivate, isQuiet } = keeping;
  const { data, variant, status: httpStatus } = answer;
  const content = toContent({ data, variant, isPrivate, httpStatus, asOf: askedAt }, expiries.memory, policy?.tag);
  entry.hold(content);
  answer.data = content.data;
  const stored = persist(place, levelsOf(place), content, expiries, askedAt);
  void cache.events.emit({ type: 'stored', entry, source: 'network' });
  if (!isQuiet) notify([entry], 'fetched');
  return stored;
};
