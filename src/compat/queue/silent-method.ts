import type { Method } from '../../core/send/method.ts';
import { isolate } from '../../core/values/callbacks.ts';
import { randomId } from '../../platform/random-id.ts';
import type { StoredWrite } from '../../offline/ledger.ts';
import { placeholdersIn, valuesIn, type Paths, type Values } from '../../offline/placeholders.ts';
import type { SilentMethod } from '../../offline/types.ts';
import { updateStateEffect } from '../hooks/update-state.ts';
import type { AlovaMethod } from '../types.ts';
import { noteOf, patternsIn } from './terms.ts';
import type { AlovaSilentMethod, SQHookBehavior } from './types.ts';
import { rememberDefaults } from './virtual-data.ts';

const pathsOf = /* @__PURE__ */ new WeakMap<SilentMethod, Paths>();

const setUpdateState = (method: Method, names: string | string[] = 'data'): void => {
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

interface Waiting {
  behavior: SQHookBehavior;
  queue: string;
  args: unknown[];
  /** Returns whether it was still there. */
  cancel(): boolean;
}

const notStored = async (): Promise<boolean> => false;

/** What the events say of a request that waits its turn and is not stored. */
export const toUnstored = (method: Method, { behavior, queue, args, cancel }: Waiting): AlovaSilentMethod => ({
  id: randomId(),
  queue,
  behavior,
  entity: method as AlovaMethod,
  cache: false,
  active: false,
  vDatas: [],
  handlerArgs: args,
  setUpdateState,
  save: notStored,
  replace: notStored,
  retry: notStored,
  remove: async () => cancel(),
});
