import { advise } from '../core/values/advice.ts';
import { hasOwn } from '../core/values/kinds.ts';

/** It only warns, since alova passes over such options, and an app that has one works. */
export const warnOfNoEffect = (owner: string, option: string, remedy: string): void =>
  advise(`${owner}: \`${option}\` has no effect. ${remedy}`);

const renamed = (name: string): string => `It is called \`${name}\` now.`;

const NO_SWITCH = 'Progress is reported to whoever listens.';

/** alova 2's options, with what to do in their place. */
const RETIRED = {
  localCache: /* @__PURE__ */ renamed('cacheFor'),
  transformData: /* @__PURE__ */ renamed('transform'),
  storageAdapter: /* @__PURE__ */ renamed('l2Cache'),
  responsed: /* @__PURE__ */ renamed('responded'),
  enableDownload: NO_SWITCH,
  enableUpload: NO_SWITCH,
  errorLogger: 'Log failures in `responded`.',
};

/** Makes a check that names each of alova 2's options once. */
export const createRetiredCheck = (): ((options: object) => void) => {
  const unreported = new Map(Object.entries(RETIRED));
  return options => {
    for (const [name, remedy] of unreported) {
      if (name in options && unreported.delete(name))
        console.warn(`createAlova: the option \`${name}\` has no effect. ${remedy}`);
    }
  };
};

/** They have been warned of, and the core would take one of them for a slip of the pen. */
export const withoutRetired = (options: object): object =>
  Object.fromEntries(Object.entries(options).filter(([name]) => !hasOwn(RETIRED, name)));
