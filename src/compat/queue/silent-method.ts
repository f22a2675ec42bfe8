import type { Method } from '../../core/send/method.ts';
import { isolate } from '../../core/values/callbacks.ts';
import type { StoredWrite } from '../../offline/ledger.ts';
import { placeholdersIn, valuesIn, type Paths, type Values } from '../../offline/placeholders.ts';
import type { SilentMethod } from '../../offline/types.ts';
import { updateStateEffect } from '../hooks/update-state.ts';
import { noteOf, patternsIn } from './terms.ts';
import type { AlovaSilentMethod } from './types.ts';
import { rememberDefaults } from './virtual-data.ts';

const pathsOf = /* @__PURE__ */ new WeakMap<SilentMethod, Paths>();

export const setUpdateState = (method: Method, names: string | string[] = 'data'): void => {
  const unchanged = [names].flat().map(name => [name, (value: unknown) => value]);
  void isolate(() => updateStateEffect(method, Object.fromEntries(unchanged)));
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
  Object.assign(silentMethod, {
    behavior: 'silent',
    cache: true,
    maxRetryTimes,
    backoff,
    retryError: patterns?.name ? patterns : patterns?.message,
    vDatas: placeholdersIn(request),
    setUpdateState,
  } satisfies Partial<AlovaSilentMethod>);
};
