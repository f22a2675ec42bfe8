import { contentsOf } from '../../core/values/copy.ts';
import { isObject, isPlain, typeNameOf } from '../../core/values/kinds.ts';

/*
 * JSON, in which a value that JSON lacks is a pair such as `["$Date", 0]`.
 * A real array whose first item starts with `$` is escaped as `["$", ...items]`.
 */

const isTagged = (value: unknown): value is [string, never] =>
  Array.isArray(value) && typeof value[0] === 'string' && value[0][0] === '$';

export const decode = (text: string): unknown =>
  JSON.parse(text, (_name, value: unknown) => {
    if (!isTagged(value)) return value;
    const type = value.shift()!.slice(1);
    const contents = value[0] as never;
    return type === 'BigInt' ? BigInt(contents) : type ? new { Date, Map, Set }[type as 'Date'](contents) : value;
  });

export const encode = (root: unknown): string =>
  JSON.stringify(root, function (this: Record<string, unknown>, name) {
    // Not the second argument, in which a Date is already a string.
    const value = this[name];
    const type = typeNameOf(value);
    if (type === 'BigInt') return ['$BigInt', `${value}`];
    if (/^(Date|Map|Set)$/.test(type)) return [`$${type}`, contentsOf(value as object)];
    if (isObject(value) && !isPlain(value) && !Array.isArray(value)) throw new TypeError(`${name} is not plain data`);
    return isTagged(value) ? ['$', ...value] : value;
  });
