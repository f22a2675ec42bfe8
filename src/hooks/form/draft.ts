import { durableKey, readDurable, reportLoss, writeDurable } from '../../adapters/storage/durable.ts';
import type { Store } from '../../core/cache/store.ts';
import type { Client } from '../../core/send/client-types.ts';
import type { Fields } from '../../core/values/kinds.ts';
import type { Timer } from '../../core/values/timer.ts';
import { isOpaque } from '../../core/wire/body.ts';

/** One user's stored copy of a form. A store that fails is reported, and costs only the draft. */
export interface Draft {
  read(): Promise<Fields | undefined>;
  /** Stores the form once the typing pauses. */
  saveSoon(form: Fields): void;
  flush(this: void): void;
  /** Forgets what is still to be stored. */
  cancel(this: void): void;
  remove(): void;
}

interface Header {
  cleared: string[];
}

const TYPING_PAUSE = 300;

const withoutFiles = (form: Fields): Fields =>
  Object.fromEntries(Object.entries(form).filter(([, value]) => ![value].flat().some(isOpaque)));

/** Where a draft is kept. */
export interface DraftPlace {
  name: string;
  /** For `createAlova`: puts the app's serializers in front of the store. */
  wrapStore?: (store: Store) => Store;
}

export const createDraft = (client: Client, owner: string | undefined, { name, wrapStore }: DraftPlace): Draft => {
  const { l2Cache } = client.options;
  if (!l2Cache)
    throw new TypeError('useForm: `store` needs a client with an l2Cache, and there is no localStorage here.');
  const store = wrapStore?.(l2Cache) ?? l2Cache;
  const key = durableKey('draft', client, owner, name);
  let unsaved: Fields | undefined;
  let timer: Timer | undefined;
  /** The change under way, which the next must not overtake. */
  let writing: Promise<unknown> | undefined;

  const report = (error: unknown): undefined => reportLoss(client, error);

  const write = (form?: Fields): void => {
    // JSON has no `undefined`.
    const cleared = Object.keys(form ?? {}).filter(name => form?.[name] === undefined);
    const header: Header | undefined = cleared.length > 0 ? { cleared } : undefined;
    // Not every store holds files, and the rest of the form is still worth keeping.
    const start = (): Promise<unknown> =>
      writeDurable(store, key, form, header)
        .catch(() => writeDurable(store, key, form && withoutFiles(form), header))
        .catch(report);
    const own: Promise<void> = (writing?.then(start) ?? start()).then(() => {
      if (writing === own) writing = undefined;
    });
    writing = own;
  };

  const cancel = (): void => {
    clearTimeout(timer);
    unsaved = undefined;
    globalThis.removeEventListener?.('pagehide', flush);
    globalThis.document?.removeEventListener('visibilitychange', flush);
  };

  const flush = (): void => {
    if (unsaved) write(unsaved);
    cancel();
  };

  const read = async (): Promise<Fields | undefined> => {
    const record = await readDurable<Fields, Header>(store, key);
    const cleared = record?.header?.cleared.map(name => [name, undefined]) ?? [];
    return record && { ...record.data, ...Object.fromEntries(cleared) };
  };

  return {
    read: () => read().catch(report),
    saveSoon(form) {
      clearTimeout(timer);
      unsaved = form;
      timer = setTimeout(flush, TYPING_PAUSE);
      globalThis.addEventListener?.('pagehide', flush);
      // A phone may end a hidden page with no further event.
      globalThis.document?.addEventListener('visibilitychange', flush);
    },
    flush,
    cancel,
    remove() {
      cancel();
      write();
    },
  };
};
