import type { Method } from '../core/send/method.ts';
import { isEqual } from '../core/values/copy.ts';
import { isPlain } from '../core/values/kinds.ts';
import { mergeHeaders } from '../core/wire/headers.ts';
import { readQuery, writeQuery, type Pair } from '../core/wire/query.ts';
import { queryAtOnce } from '../core/wire/url.ts';

/** The headers that a method adds to its client's, and whose names pass the test. */
export const ownHeadersOf = ({ client, config }: Method, test: (name: string) => boolean): Record<string, string> => {
  const defaults = mergeHeaders(client.options.headers);
  return Object.fromEntries(
    Object.entries(config.headers).filter(([name, value]) => defaults[name] !== value && test(name)),
  );
};

/** The params that a method adds to its client's. */
export const ownParamsOf = ({ client, config: { params } }: Method): unknown => {
  const { params: defaults } = client.options;
  if (!defaults) return params;
  if (isPlain(params) && isPlain(defaults))
    return Object.fromEntries(Object.entries(params).filter(([name, value]) => !isEqual(value, defaults[name])));
  const pairsOf = (given: unknown): Pair[] => readQuery(queryAtOnce({ params: given }) ?? '');
  const [all, known] = [pairsOf(params), pairsOf(defaults)];
  // A method replaces all the values of a name, so one that equals the client's may still be its own.
  const valuesIn = (pairs: Pair[], name: string): string => writeQuery(pairs.filter(([other]) => other === name));
  return writeQuery(all.filter(([name]) => valuesIn(all, name) !== valuesIn(known, name)));
};
