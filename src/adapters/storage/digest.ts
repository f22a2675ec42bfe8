import { strongHash } from '../../core/values/hash.ts';

/** The core's strong digest, for the code that runs only on a server. */
export const digest = (text: string): string => {
  if (!strongHash) throw new Error('reqwell/server needs `process.getBuiltinModule`, which Node has from 20.16 on.');
  return strongHash(text);
};
