import type { Method } from '../../core/send/method.ts';
import { isolate } from '../../core/values/callbacks.ts';
import { copy } from '../../core/values/copy.ts';
import type { StoredWrite } from '../../offline/ledger.ts';
import { onLearned, placeholdersIn, valuesIn, type Values } from '../../offline/placeholders.ts';
import type { SilentMethod } from '../../offline/types.ts';
import { updateStateEffect } from '../hooks/update-state.ts';
import { pathsOf, withStandIn } from './stand-ins.ts';
import { noteOf, patternsIn } from './terms.ts';
import type { AlovaSilentMethod } from './types.ts';
import { rememberDefaults } from './virtual-data.ts';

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

export const realValuesOf = (silentMethod: SilentMethod, answer: unknown): Values =>
  valuesIn(answer, pathsOf.get(silentMethod) ?? {});

/** Gives a stored write the members that it has in alova. */
export const addAlovaMembers = (silentMethod: SilentMethod, write: StoredWrite): void => {
  const { maxRetryTimes, backoff, placeholders, request } = write;
  const note = noteOf(write) ?? {};
  const patterns = patternsIn(note);
  rememberDefaults(note.defaults);
  pathsOf.set(silentMethod, placeholders);
  Object.assign(silentMethod, withStandIn(silentMethod, ownFieldsOf), {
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
