import { recordLabel } from '../../core/cache/labels.ts';
import type { ClientState } from '../../core/send/client-types.ts';
import type { Method } from '../../core/send/method.ts';
import { entryKeyOf, ownerOf } from '../../core/send/place.ts';
import type { AnswerSource, Plugin } from '../../core/send/plugin.ts';
import type { Answer } from '../../core/send/reply.ts';
import { variedPartsOf } from '../../core/send/variant.ts';
import { isolate } from '../../core/values/callbacks.ts';
import { isNothing } from '../../core/values/kinds.ts';
import { FUNCTION, ID, readOptions } from '../../core/values/options.ts';
import { mergeHeaders } from '../../core/wire/headers.ts';
import { readQuery, type Pair } from '../../core/wire/query.ts';
import { queryAtOnce } from '../../core/wire/url.ts';
import { isCredentialName } from '../../credentials/mask.ts';
import { BY_RECORD, Keeper } from './keeper.ts';
import { stampNow } from './stamp.ts';
import type { Labeller } from './survey.ts';

export interface RecordsOptions {
  /** Gives the identity of an object that is a record, such as `user:1`, and else nothing. It sees every plain object. */
  identify: (object: Record<string, unknown>, method: Method) => string | number | false | null | undefined;
}

/** Every entry of the plugin has it, so that a copy which was stored without its records' labels is a miss. */
const TRACKED = /* @__PURE__ */ recordLabel('');

const paramsOf = ({ config }: Method): Pair[] => readQuery(queryAtOnce(config) ?? '');

/** Who an answer is for. Records are shared only within that. A token that `beforeRequest` adds to the query counts too. */
const audienceOf = (outgoing: Method, owner: string | undefined): string => {
  const { config, original = outgoing } = outgoing;
  const isAdded = (name: string): boolean =>
    !config.ignoreParams?.includes(name) && !paramsOf(original).some(([own]) => own === name);
  const tokens = paramsOf(outgoing).filter(([name]) => isCredentialName(name) && isAdded(name));
  return JSON.stringify([owner, variedPartsOf(outgoing, mergeHeaders(config.headers)), tokens]);
};

/**
 * When an answer holds a record, every other cached response that holds it shows the new fields at once.
 *
 * @example
 * const client = createClient({ plugins: [records({ identify: ({ type, id }) => type && id ? `${type}:${id}` : null })] });
 */
export const records = (given: RecordsOptions): Plugin => {
  const { identify } = readOptions<Partial<RecordsOptions>>('records', { identify: FUNCTION }, given, {});
  if (!identify)
    throw new TypeError('records needs `identify`, such as object => object.id && `${object.type}:${object.id}`.');
  const keepers = new WeakMap<ClientState, Keeper>();
  const departures = new WeakMap<Method, { at: number; isReaction: boolean }>();

  const keeperOf = (state: ClientState): Keeper => {
    const keeper = keepers.get(state) ?? new Keeper(state);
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

  const take = (answer: Answer, { method, place, isKept }: AnswerSource): Promise<unknown> | undefined => {
    const { entry, state, owner, policy } = place;
    const keeper = keeperOf(state);
    const { confirmed } = entry;
    const { fromCache } = answer;
    // It may have left with the next user's cookies.
    if (owner !== ownerOf(method.config) || (fromCache && (entry.layers || keeper.knows(entry)))) return undefined;
    const { at = stampNow(), isReaction } = departures.get(method) ?? {};
    const isHeld = isKept && !entry.layers && (method.isRead || policy !== undefined);
    const { data, work } = keeper.take({
      method,
      labelOf: labellerFor(method, audienceOf(method, owner)),
      asking: fromCache ? { at: confirmed.asOf ?? 0 } : { at, answeredAt: method.isRead ? undefined : stampNow() },
      data: fromCache ? confirmed.data : answer.data,
      entry: isHeld ? entry : undefined,
      source: !fromCache ? 'network' : confirmed.origin === 'edit' ? 'edit' : 'cache',
      isReaction,
    });
    answer.data = data;
    return work;
  };

  return {
    name: 'records',
    labelsOf: () => [TRACKED],
    onRequest(method) {
      const state = method.client.state();
      const content = state.cache.entries.get(entryKeyOf(method))?.confirmed;
      // It has to hear of changes elsewhere from now on.
      keeperOf(state);
      departures.set(method, {
        at: stampNow(),
        isReaction: content?.status === 'invalid' && Boolean(content.causes?.includes(BY_RECORD)),
      });
    },
    reconcile(answer, source) {
      let work: Promise<unknown> | undefined;
      // What `identify` throws fails no request.
      void isolate(() => void (work = take(answer, source)));
      return work;
    },
  };
};
