import { advise } from '../../core/values/advice.ts';
import { atOnce } from '../../core/values/callbacks.ts';
import { copy } from '../../core/values/copy.ts';
import { isObject, type Fields } from '../../core/values/kinds.ts';
import { FUNCTION, orFunction, TEXT, type Rules } from '../../core/values/options.ts';
import { SEND_RULES } from '../controller/option-rules.ts';
import type { Page } from './pages.ts';
import type { CursorOptions, ListOptions } from './types.ts';

export interface PageOptions extends ListOptions, Partial<Pick<CursorOptions, 'next' | 'previous'>> {
  total?(this: void, response: unknown): unknown;
}

export const LIST_RULES: Rules = { ...SEND_RULES, data: FUNCTION, rowKey: orFunction(TEXT) };

export const keyOfRow = (row: unknown, { rowKey }: ListOptions): unknown => {
  const key =
    typeof rowKey === 'function' ? atOnce('rowKey', rowKey(row)) : (row as Fields | undefined)?.[rowKey ?? 'id'];
  return key ?? row;
};

const adviseOnEqualKeys = (rows: unknown[], options: ListOptions): void => {
  const keys = rows.filter(isObject).map(row => keyOfRow(row, options));
  if (new Set(keys).size === keys.length) return;
  advise(
    'Rows of one page have the same id, so edits cannot tell them apart. Pass a `rowKey` that can. If the ids are numbers of over 15 digits, JSON.parse has rounded them: have them sent as strings, or pass a `responseParser`.',
  );
};

const whyNoRows = (response: unknown): string =>
  typeof response === 'string'
    ? 'The response is text, such as an HTML page, and holds no rows'
    : 'The response has no array at `data`. Pass data: response => rows, or correct the one that is given';

/** What a response has in the place of its rows, which may be anything. */
export const rowsIn = (response: Fields | undefined, { data }: PageOptions): unknown => {
  if (data) return data(response);
  return Array.isArray(response) ? response : response?.data;
};

/** Finds the rows, the total and the cursors in a page's response. */
export const readPage = (answer: unknown, options: PageOptions): Page => {
  const { select, total, next, previous } = options;
  // A copy, since the options' functions may edit it, and so may the component.
  const response = (select ? atOnce('select', select(copy(answer))) : copy(answer)) as Fields | undefined;
  const rows = atOnce('data', rowsIn(response, options));
  if (!Array.isArray(rows)) throw new TypeError(whyNoRows(response));
  try {
    if (process.env.NODE_ENV !== 'production') adviseOnEqualKeys(rows, options);
  } catch {
    // There is neither a bundler nor a `process` to say that this is development.
  }
  const count = parseInt(`${total ? atOnce('total', total(response)) : response?.total}`);
  // Some servers count only for the first page, and give 0 with the others.
  const isCounted = count > 0 || (count === 0 && rows.length === 0);
  return {
    rows,
    length: rows.length,
    total: isCounted ? count : undefined,
    next: atOnce('next', next?.(response)),
    previous: atOnce('previous', previous?.(response)),
  };
};
