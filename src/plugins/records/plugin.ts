import { recordLabel } from '../../core/cache/labels.ts';
import type { Client, ClientState } from '../../core/send/client-types.ts';
import type { Method } from '../../core/send/method.ts';
import { entryKeyOf } from '../../core/send/place.ts';
import type { AnswerSource, Plugin } from '../../core/send/plugin.ts';
import type { Answer } from '../../core/send/reply.ts';
import { variedPartsOf } from '../../core/send/variant.ts';
import { isolate } from '../../core/values/callbacks.ts';
import { isNothing } from '../../core/values/kinds.ts';
import { FUNCTION, ID, readOptions } from '../../core/values/options.ts';
import { stampNow } from '../../core/values/stamp.ts';
import { mergeHeaders } from '../../core/wire/headers.ts';
import { readQuery, type Pair } from '../../core/wire/query.ts';
import { queryAtOnce } from '../../core/wire/url.ts';
import { isCredentialName } from '../../credentials/mask.ts';
import { currentUserOf, hasChanged, type User } from '../../credentials/user.ts';
import { BY_RECORD, Keeper } from './keeper.ts';
import type { Labeller } from './survey.ts';

export interface RecordsOptions {
  /** Gives the identity of an object that is a record, such as `user:1`, and else nothing. It sees every plain object. */
  identify: (object: Record<string, unknown>, method: Method) => string | number | false | null | undefined;
}

/** Every entry of the plugin has it, so that a copy which was stored without its records' labels is a miss. */
const TRACKED = /* @__PURE__ */ recordLabel('');

const paramsOf = ({ config }: Method): Pair[] => readQuery(queryAtOnce(config) ?? '');

/** Who an answer is for. Records are shared only within that. A token that `beforeRequest` adds to the query counts too. */
const audienceOf = (outgoing: Method, owner: string | undefined, headers = outgoing.config.headers): string => {
  const { config, original = outgoing } = outgoing;
  const isAdded = (name: string): boolean =>
    !config.ignoreParams?.includes(name) && !paramsOf(original).some(([own]) => own === name);
  const tokens = paramsOf(outgoing).filter(([name]) => isCredentialName(name) && isAdded(name));
  return JSON.stringify([owner, variedPartsOf(outgoing, mergeHeaders(headers)), tokens]);
};

/**
 * When an answer holds a record, every other cached response that holds it shows the new fields at once.
 *
 * @example
 * const client = createClient({ plugins: [records({ identify: ({ type, id }) => type && id !== undefined ? `${type}:${id}` : null })] });
 */
export const records = (given: RecordsOptions): Plugin => {
  const { identify } = readOptions<Partial<RecordsOptions>>('records', { identify: FUNCTION }, given, {});
  if (!identify)
    throw new TypeError(
      'records needs `identify`, such as ({ type, id }) => (type && id !== undefined ? `${type}:${id}` : null).',
    );
  const keepers = new WeakMap<ClientState, Keeper>();
  const starts = new WeakMap<Method, { user: User; withdrawalCount: number; isReaction: boolean }>();

  const keeperOf = (state: ClientState, { options }: Client): Keeper => {
    const keeper = keepers.get(state) ?? new Keeper(state, options.maxEntries);
    keepers.set(state, keeper);
    return keeper;
  };

  const labellerFor =
    (method: Method, audience: string): Labeller =>
    object => {
      const identity = identify(object, method);
      if (isNothing(identity) || identity === false || identity === '') return undefined;
      if (ID.read(identity) === undefined) throw new TypeError('records: `identify` must give a string, or nothing.');
      return recordLabel(`${audience} ${identity}`);
    };

  const take = (answer: Answer, { method, place, isKept, departure }: AnswerSource): Promise<unknown> | undefined => {
    const { entry, state, owner, policy } = place;
    const keeper = keeperOf(state, method.client);
    const start = starts.get(method);
    // It is the last user's, or has left with the next one's cookies.
    if (!start || hasChanged(start.user) || start.withdrawalCount !== state.withdrawalCount) return undefined;
    if (!departure && (entry.layers || keeper.knows(entry))) return undefined;
    const audience = audienceOf(method, owner, departure?.headers);
    if (departure) keeper.claim(other => labellerFor(other, audience));

    const { data: cached, asOf = 0, origin } = entry.confirmed;
    const isHeld = isKept && !entry.layers && (method.isRead || policy !== undefined);
    const { data, work } = keeper.take({
      method,
      labelOf: labellerFor(method, audience),
      asking: departure ? { at: departure.at, answeredAt: method.isRead ? undefined : stampNow() } : { at: asOf },
      data: departure ? answer.data : cached,
      entry: isHeld ? entry : undefined,
      source: departure ? 'network' : origin === 'edit' ? 'edit' : 'cache',
      isReaction: start.isReaction,
    });
    answer.data = data;
    return work;
  };

  return {
    name: 'records',
    labelsOf: () => [TRACKED],
    // A module that is loaded on demand makes its client inside some request's scope.
    setup: client => keeperOf(client.state().scope?.shared ?? client.state(), client),
    onRequest(method) {
      const user = currentUserOf(method.client);
      const { cache, withdrawalCount } = user.state;
      const content = cache.entries.get(entryKeyOf(method))?.confirmed;
      const isReaction = content?.status === 'invalid' && Boolean(content.causes?.includes(BY_RECORD));
      starts.set(method, { user, withdrawalCount, isReaction });
    },
    reconcile(answer, source) {
      let work: Promise<unknown> | undefined;
      // What `identify` throws fails no request.
      void isolate(() => void (work = take(answer, source)));
      return work;
    },
  };
};
