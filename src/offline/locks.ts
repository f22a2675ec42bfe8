import { inLine } from '../timing/in-line.ts';

const webLocks = (): LockManager | undefined => globalThis.navigator?.locks;

/** Runs one piece of work at a time, in order: among all tabs where there are Web Locks, and else in this page. */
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
