import type { Label } from '../../core/cache/labels.ts';
import { copy, hasSameItems } from '../../core/values/copy.ts';
import { hasOwn, isNothing, isObject, isPlain, typeNameOf, type Fields } from '../../core/values/kinds.ts';
import { isSame, type Field, type Value } from './field.ts';
import { DEEPEST, pathTo, survey, type Labeller } from './survey.ts';

/** Gives the field that is to replace a response's own value, if there is one. */
export type Newer = (record: Label, path: string, own: Value) => Field | undefined;

export interface Patched {
  data: unknown;
  /** Whether a value has changed to one that lacks some of this response's fields. Only the server can give those. */
  isIncomplete: boolean;
}

const INCOMPLETE = Symbol('incomplete');

/** Whether two values say the same, as far as both say anything. */
const agree = (one: unknown, other: unknown): boolean => {
  if (Array.isArray(one) && Array.isArray(other))
    return one.length === other.length && one.every((item, index) => agree(item, other[index]));
  if (isPlain(one) && isPlain(other))
    return Object.keys(one).every(name => !hasOwn(other, name) || agree(one[name], other[name]));
  return isSame({ value: one }, { value: other });
};

/** The value with just the fields that `shape` has. */
const project = (value: unknown, shape: unknown): unknown => {
  if (isNothing(value) || isNothing(shape)) return value;
  if (typeNameOf(value) !== typeNameOf(shape)) return INCOMPLETE;
  if (Array.isArray(value) && Array.isArray(shape)) {
    const items = value.map((item, index) => project(item, shape[index] ?? shape[0]));
    return items.includes(INCOMPLETE) ? INCOMPLETE : items;
  }
  if (!isPlain(value) || !isPlain(shape)) return value;
  const fields = Object.keys(shape).map(name => [
    name,
    hasOwn(value, name) ? project(value[name], shape[name]) : INCOMPLETE,
  ]);
  return fields.some(([, field]) => field === INCOMPLETE) ? INCOMPLETE : Object.fromEntries(fields);
};

/** Puts newer values into a response. It adds no field and changes no type, and all else keeps its identity. */
export const patch = (data: unknown, labelOf: Labeller, newer: Newer): Patched => {
  const above = new Set<object>();
  /** The fields that are being patched. A record may embed itself, and would then unfold without end. */
  const entered = new Set<string>();
  let isIncomplete = false;

  const isOtherKind = (own: Value, field: Field): boolean => {
    if (isNothing(own.value) || isNothing(field.value)) return false;
    // One response may embed a record where another has its id, or a Date where another has text.
    if (typeNameOf(own.value) !== typeNameOf(field.value) || Boolean(own.target) !== Boolean(field.target)) return true;
    return Array.isArray(own.value) && survey(own.value, labelOf).records.size > 0;
  };

  const valueFor = (record: Label, path: string, value: unknown): unknown => {
    const own = { value, target: isPlain(value) ? labelOf(value) : undefined };
    const field = newer(record, path, own);
    if (!field || isSame(own, field) || isOtherKind(own, field)) return value;
    if (!field.target && agree(value, field.value)) return value;
    const projected = project(copy(field.value), value);
    isIncomplete ||= projected === INCOMPLETE;
    return projected === INCOMPLETE ? value : projected;
  };

  const patchFields = (object: Fields, outer: Label | undefined, outerPath: string): Fields => {
    const own = labelOf(object);
    const record = own ?? outer;
    const fields = Object.entries(object).map(([name, value]): [string, unknown] => {
      const path = record ? pathTo(own ? '' : outerPath, name) : '';
      if (!record || entered.has(record + path)) return [name, visit(value)];
      entered.add(record + path);
      const patched = visit(valueFor(record, path, value), record, path);
      entered.delete(record + path);
      return [name, patched];
    });
    return fields.every(([name, value]) => Object.is(value, object[name])) ? object : Object.fromEntries(fields);
  };

  const patchItems = (array: unknown[]): unknown[] => {
    const items = array.map(item => visit(item));
    return hasSameItems(items, array) ? array : items;
  };

  const visit = (value: unknown, record?: Label, path = ''): unknown => {
    if (!isObject(value) || above.has(value) || above.size > DEEPEST) return value;
    above.add(value);
    const patched = Array.isArray(value)
      ? patchItems(value)
      : isPlain(value)
        ? patchFields(value, record, path)
        : value;
    above.delete(value);
    return patched;
  };

  return { data: visit(data), isIncomplete };
};
