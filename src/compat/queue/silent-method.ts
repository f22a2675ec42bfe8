import type { Method } from '../../core/send/method.ts';
import { ownerOf } from '../../core/send/place.ts';
import { isolate } from '../../core/values/callbacks.ts';
import { copy } from '../../core/values/copy.ts';
import { outboxOf } from '../../offline/dispatcher.ts';
import type { StoredWrite } from '../../offline/ledger.ts';
import { withLedger } from '../../offline/outbox.ts';
import { onLearned, placeholdersIn, valuesIn, type Paths, type Values } from '../../offline/placeholders.ts';
import type { SilentMethod } from '../../offline/types.ts';
import { updateStateEffect } from '../hooks/update-state.ts';
import { noteOf, patternsIn } from './terms.ts';
import type { AlovaSilentMethod } from './types.ts';
import { rememberDefaults } from './virtual-data.ts';

const pathsOf = /* @__PURE__ */ new WeakMap<object, Paths>();
const memberNamesOf = /* @__PURE__ */ new WeakMap<SilentMethod, string[]>();

const unchanged = (value: unknown): unknown => value;

export const setUpdateState = (method: Method, names: string | string[] = 'data'): void => {
  const fillIn = (some: string[]): void =>
    void isolate(() => updateStateEffect(method, Object.fromEntries(some.map(name => [name, unchanged]))));
  const all = [names].flat();
  fillIn(all);
  // The app may add its placeholders after this call. A hook's data is filled in without being named.
  const stop = onLearned(() => {
    stop();
    fillIn(all.filter(name => name !== 'data'));
  });
};

/** By a write that was never stored: the stored one that it has replaced, and that now stands for it. */
export const standIns = /* @__PURE__ */ new WeakMap<object, SilentMethod>();

/** Has the answer to a stored write fill in another's placeholders too. */
const addPaths = (stored: SilentMethod, paths: Paths): Promise<unknown> => {
  const { client } = stored.entity;
  pathsOf.set(stored, { ...pathsOf.get(stored), ...paths });
  return withLedger(outboxOf(client), ownerOf(client.options), ({ writes }) => {
    const write = writes.find(({ id }) => id === stored.id);
    if (write) write.placeholders = { ...write.placeholders, ...paths };
    return write !== undefined;
  });
};

/** In alova, the write that replaces another is from then on the one in the queue. */
const actionsOf = (silentMethod: SilentMethod): Pick<SilentMethod, 'save' | 'remove' | 'replace'> => {
  const { save, remove, replace } = silentMethod;
  const saveStandIn = (): Promise<boolean> | false => {
    const standIn = standIns.get(silentMethod);
    return standIn ? Object.assign(standIn, ownFieldsOf(silentMethod)).replace(silentMethod) : false;
  };
  return {
    save: async () => (await save()) || saveStandIn(),
    remove: async () => (await remove()) || (standIns.get(silentMethod)?.remove() ?? false),
    async replace(other) {
      const paths = pathsOf.get(other);
      if (!paths || standIns.has(other)) return replace(other);
      // At once, since the app may save the other without having waited for this.
      standIns.set(other, silentMethod);
      let isReplaced = false;
      try {
        isReplaced = await replace(other);
      } finally {
        if (!isReplaced) standIns.delete(other);
      }
      if (isReplaced) await addPaths(silentMethod, paths);
      return isReplaced;
    },
  };
};

export const realValuesOf = (silentMethod: SilentMethod, answer: unknown): Values =>
  valuesIn(answer, pathsOf.get(silentMethod) ?? {});

/** Gives a stored write the members that it has in alova. */
export const addAlovaMembers = (silentMethod: SilentMethod, write: StoredWrite): void => {
  const { maxRetryTimes, backoff, placeholders, request } = write;
  const note = noteOf(write) ?? {};
  const patterns = patternsIn(note);
  rememberDefaults(note.defaults);
  pathsOf.set(silentMethod, placeholders);
  Object.assign(silentMethod, actionsOf(silentMethod), {
    behavior: 'silent',
    cache: true,
    maxRetryTimes,
    backoff,
    retryError: patterns?.name ? patterns : patterns?.message,
    vDatas: placeholdersIn(request),
    setUpdateState,
    handlerArgs: undefined,
    virtualResponse: undefined,
  } satisfies Partial<AlovaSilentMethod>);
  memberNamesOf.set(silentMethod, Object.keys(silentMethod));
  Object.assign(silentMethod, copy(write.ownFields));
};

export const ownFieldsOf = (silentMethod: SilentMethod): object | undefined => {
  const members = memberNamesOf.get(silentMethod) ?? [];
  const own = Object.entries(silentMethod).filter(
    ([name, value]) => !members.includes(name) && typeof value !== 'function',
  );
  return own.length > 0 ? Object.fromEntries(own) : undefined;
};
