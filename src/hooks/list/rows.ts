import { copy } from '../../core/copy.ts';
import type { ListOptions } from './types.ts';

type Fields = Record<string, unknown> | undefined;

export const keyOfRow = (row: unknown, { rowKey = 'id' as never }: ListOptions): unknown =>
  (typeof rowKey === 'function' ? rowKey(row) : (row as Fields)?.[rowKey]) ?? row;

export interface Page {
  rows: unknown[];
  total?: number;
}

export const toPage = (answer: unknown, options: ListOptions & { total?(response: unknown): unknown }): Page => {
  // A copy, since the options' functions may edit it.
  const response = (options.select ? options.select(copy(answer)) : copy(answer)) as Fields;
  const rows = options.data ? options.data(response) : Array.isArray(response) ? response : response?.data;
  const count = parseInt((options.total ? options.total(response) : response?.total) as string);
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
