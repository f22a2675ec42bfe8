import { copy } from '../../core/values/copy.ts';
import { isPlain } from '../../core/values/kinds.ts';
import type { Finding } from './survey.ts';

export type Value = Pick<Finding, 'value' | 'target'>;

/** The newest that is known of one field of a record. Its times are those at which requests left. */
export interface Field extends Value {
  /** The latest request that gave this value, and the first. */
  at: number;
  since: number;
  /** Set if a write has put it in another's place. A read that left before its answer came may have been served before it. */
  write?: { answeredAt: number; replaced: Value };
}

export interface Asking {
  at: number;
  /** Set for a write. */
  answeredAt?: number;
}

/** A plain object is compared field by field, and a record is the same whatever its fields are. */
export const isSame = (one: Value, other: Value): boolean => {
  if (one.target ?? other.target) return one.target === other.target;
  return (isPlain(one.value) && isPlain(other.value)) || Object.is(copy(one.value, other.value), other.value);
};

/**
 * Whether the known value is newer than the one that a request gave. The later request wins, except that a read which
 * overlaps a write, and gives what was there before, was served first.
 */
export const outranks = (field: Field, given: Value, { at, answeredAt }: Asking): boolean => {
  if (answeredAt !== undefined) return field.since > at;
  const { write } = field;
  return field.at > at || (write !== undefined && write.answeredAt > at && isSame(write.replaced, given));
};

/** The field as it is known once a request has given a value for it. */
export const learn = (field: Field | undefined, given: Value, asking: Asking): Field => {
  const { at, answeredAt } = asking;
  if (field && outranks(field, given, asking)) return field;
  const { value, target } = given;
  if (answeredAt === undefined && field && isSame(field, given)) return { ...field, value, at };
  const replaced = field && { value: field.value, target: field.target };
  return {
    value,
    target,
    at,
    since: at,
    write: replaced && answeredAt !== undefined ? { answeredAt, replaced } : undefined,
  };
};
