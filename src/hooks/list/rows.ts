import { atOnce } from '../../core/values/callbacks.ts';
import { copy } from '../../core/values/copy.ts';
import type { Fields } from '../../core/values/kinds.ts';
import { FUNCTION, orFunction, TEXT, type Rules } from '../../core/values/options.ts';
import { SEND_RULES } from '../controller/option-rules.ts';
import type { ListOptions } from './types.ts';

export const LIST_RULES: Rules = { ...SEND_RULES, data: FUNCTION, rowKey: orFunction(TEXT) };

export const keyOfRow = (row: unknown, { rowKey = 'id' as never }: ListOptions): unknown =>
  (typeof rowKey === 'function' ? rowKey(row) : (row as Fields | undefined)?.[rowKey]) ?? row;

export interface Page {
  rows: unknown[];
  total?: number;
}

export const toPage = (answer: unknown, options: ListOptions & { total?(response: unknown): unknown }): Page => {
  // A copy, since the options' functions may edit it.
  const response = (options.select ? atOnce('select', options.select(copy(answer))) : copy(answer)) as
    | Fields
    | undefined;
  const rows = options.data
    ? atOnce('data', options.data(response))
    : Array.isArray(response)
      ? response
      : response?.data;
  const count = parseInt((options.total ? atOnce('total', options.total(response)) : response?.total) as string);
  if (!Array.isArray(rows)) throw new TypeError('The response has no array at `data`. Pass data: response => rows');
  return { rows, total: count >= 0 ? count : undefined };
};

/** Adds rows to a list, each only once. A row comes again if it moved to the next page between two requests. */
export const joinRows = (list: unknown[], rows: unknown[], options: ListOptions): unknown[] => {
  // Equal numbers or strings are different rows all the same.
  const added = new Map(rows.map(row => [typeof row === 'object' ? keyOfRow(row, options) : {}, row]));
  return list.some(row => added.has(keyOfRow(row, options)))
    ? joinRows([], list.concat(rows), options)
    : list.concat([...added.values()]);
};
