import { ignore } from '../core/isolate.ts';

/** For each lock that this page holds or waits for, the last in line. */
const lines = /* @__PURE__ */ new Map<string, Promise<unknown>>();

const webLocks = (): LockManager | undefined => globalThis.navigator?.locks;

/** Runs this page's pieces of work one at a time, in order. */
export const inLine = <Result>(name: string, work: () => Promise<Result>): Promise<Result> => {
  const result = (lines.get(name) ?? Promise.resolve()).then(work);
  const last: Promise<unknown> = result.catch(ignore).then(() => lines.get(name) === last && lines.delete(name));
  lines.set(name, last);
  return result;
};

/** The same among all tabs, where there are Web Locks. */
export const withLock = <Result>(name: string, work: () => Promise<Result>): Promise<Result> =>
  inLine(name, () => (webLocks()?.request(name, work) as Promise<Result> | undefined) ?? work());

/** For each record, lets go of the lock that names the revision this tab wrote last. */
const markers = /* @__PURE__ */ new Map<string, () => void>();

/** How long another tab's change may take to show in `localStorage`, in ms. */
const PROPAGATION_TIME = 1000;

/**
 * A tab can get a lock before `localStorage` shows it what the last holder wrote. So for a while,
 * each writer holds a second lock whose name tells the others which revision to wait for.
 */
export const announceRevision = (name: string, revision: number): Promise<void> | undefined => {
  const locks = webLocks();
  if (!locks) return undefined;
  markers.get(name)?.();
  return new Promise((announced, failed) => {
    const hold = (): Promise<void> =>
      new Promise(release => {
        const end = (): void => {
          clearTimeout(timer);
          markers.delete(name);
          release();
        };
        const timer = setTimeout(end, PROPAGATION_TIME);
        markers.set(name, end);
        announced();
      });
    locks.request(`${name}@${revision}`, { mode: 'shared' }, hold).catch(failed);
  });
};

export const announcedRevision = async (name: string): Promise<number> => {
  const { held = [] } = (await webLocks()?.query()) ?? {};
  return Math.max(0, ...held.map(lock => (lock.name?.startsWith(`${name}@`) ? +lock.name.slice(name.length + 1) : 0)));
};
