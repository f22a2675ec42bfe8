import { isPlain } from '../../core/values/kinds.ts';
import { isCredentialName } from '../../credentials/mask.ts';
import { maskField } from './masking.ts';

const DIFFERENCES_SHOWN = 6;

/** One value that the layers have changed. Both sides are masked. */
export interface Difference {
  path: string;
  before: unknown;
  after: unknown;
}

/** The first few places in which two values differ. What did not change has kept its identity, and costs nothing. */
export const differencesBetween = (confirmed: unknown, shown: unknown): Difference[] => {
  const found: Difference[] = [];
  const compare = (before: unknown, after: unknown, name: string, path: string): void => {
    if (Object.is(before, after) || found.length === DIFFERENCES_SHOWN) return;
    const isList = Array.isArray(before) && Array.isArray(after);
    if (isCredentialName(name) || !(isList || (isPlain(before) && isPlain(after)))) {
      found.push({ path, before: maskField(name, before), after: maskField(name, after) });
      return;
    }
    const [earlier, later] = [before, after] as [Record<string, unknown>, Record<string, unknown>];
    for (const field of Object.keys({ ...earlier, ...later }))
      compare(earlier[field], later[field], field, isList ? `${path}[${field}]` : `${path}.${field}`);
  };
  compare(confirmed, shown, '', 'data');
  return found;
};
