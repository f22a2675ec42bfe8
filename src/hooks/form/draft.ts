import { durableKey, readDurable, reportLoss, writeDurable } from '../../adapters/storage/durable.ts';
import type { Client } from '../../core/send/client-types.ts';
import type { Fields } from '../../core/values/kinds.ts';
import { isOpaque } from '../../core/wire/body.ts';

/** One user's stored copy of a form. A store that fails is reported, and costs only the draft. */
export interface Draft {
  read(): Promise<Fields | undefined>;
  /** Stores the form once the typing pauses. */
  saveSoon(form: Fields): void;
  flush(this: void): void;
  remove(): void;
}

const TYPING_PAUSE = 300;

const withoutFiles = (form: Fields): Fields =>
  Object.fromEntries(Object.entries(form).filter(([, value]) => ![value].flat().some(isOpaque)));

export const createDraft = (client: Client, owner: string | undefined, name: string): Draft => {
  const { l2Cache: store } = client.options;
  if (!store)
    throw new TypeError('useForm: `store` needs a client with an l2Cache, and there is no localStorage here.');
  const key = durableKey('draft', client, owner, name);
  let unsaved: Fields | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  /** The change under way, which the next must not overtake. */
  let writing: Promise<unknown> | undefined;

  const report = (error: unknown): undefined => reportLoss(client, error);

  const write = (form?: Fields): void => {
    // Not every store holds files, and the rest of the form is still worth keeping.
    const start = (): Promise<unknown> =>
      writeDurable(store, key, form)
        .catch(() => writeDurable(store, key, form && withoutFiles(form)))
        .catch(report);
    const own: Promise<void> = (writing?.then(start) ?? start()).then(() => {
      if (writing === own) writing = undefined;
    });
    writing = own;
  };

  const stopWaiting = (): void => {
    clearTimeout(timer);
    unsaved = undefined;
    globalThis.removeEventListener?.('pagehide', flush);
    globalThis.document?.removeEventListener('visibilitychange', flush);
  };

  const flush = (): void => {
    if (unsaved) write(unsaved);
    stopWaiting();
  };

  return {
    read: () => (readDurable(store, key) as Promise<Fields | undefined>).catch(report),
    saveSoon(form) {
      clearTimeout(timer);
      unsaved = form;
      timer = setTimeout(flush, TYPING_PAUSE);
      globalThis.addEventListener?.('pagehide', flush);
      // A phone may end a hidden page with no further event.
      globalThis.document?.addEventListener('visibilitychange', flush);
    },
    flush,
    remove() {
      stopWaiting();
      write();
    },
  };
};
