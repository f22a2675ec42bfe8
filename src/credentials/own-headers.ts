import type { Method } from '../core/send/method.ts';
import { mergeHeaders } from '../core/wire/headers.ts';

/** The headers that a method adds to its client's, and whose names pass the test. */
export const ownHeadersOf = ({ client, config }: Method, test: (name: string) => boolean): Record<string, string> => {
  const defaults = mergeHeaders(client.options.headers);
  return Object.fromEntries(
    Object.entries(config.headers).filter(([name, value]) => defaults[name] !== value && test(name)),
  );
};
