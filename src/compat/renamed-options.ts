import { hasOwn } from '../core/values/kinds.ts';

const NEW_NAMES = {
  localCache: 'cacheFor',
  transformData: 'transform',
  storageAdapter: 'l2Cache',
  responsed: 'responded',
};

/**
 * Makes a check that names each of alova 2's options once. It only warns, since alova 3 passes over them and
 * an app that still has one works.
 */
export const createRenameCheck = (): ((options: object) => void) => {
  const unreported = new Map(Object.entries(NEW_NAMES));
  return options => {
    for (const [old, current] of unreported) {
      if (old in options && unreported.delete(old))
        console.warn(`createAlova: the option \`${old}\` has no effect. It is called \`${current}\` now.`);
    }
  };
};

/** They have been warned of, and the core would take one of them for a slip of the pen. */
export const withoutRenamed = (options: object): object =>
  Object.fromEntries(Object.entries(options).filter(([name]) => !hasOwn(NEW_NAMES, name)));
