import { adviseOnUnknownOption } from './advice.ts';
import { hasFunction, isNothing, isObject, type Fields } from './kinds.ts';

/** What one option may be. */
export interface Rule {
  /** Completes the sentence "It must be …". */
  expected: string;
  /** Gives the value's plain meaning, or `undefined` if it has none. */
  read(value: unknown): unknown;
  /** Whether `null` turns the option off. Else it leaves the default. */
  canBeOff?: boolean;
}

export type Rules = Record<string, Rule>;

export const rule = (expected: string, accepts: (value: unknown) => boolean): Rule => ({
  expected,
  read: value => (accepts(value) ? value : undefined),
});

export const orOff = (given: Rule): Rule => ({ ...given, canBeOff: true });

export const oneOf = (...choices: unknown[]): Rule =>
  rule(`one of ${choices.join(', ')}`, value => choices.includes(value));

/** A number, also one that is written as text, as in an environment variable. Anything else is `NaN`. */
export const toNumber = (value: unknown): number =>
  typeof value === 'number' || (typeof value === 'string' && value.trim() !== '') ? Number(value) : NaN;

export const atLeast = (least: number, unit = ''): Rule => ({
  expected: `a number${unit} of at least ${least}`,
  read: value => (toNumber(value) >= least ? toNumber(value) : undefined),
});

export const COUNT = /* @__PURE__ */ atLeast(0);
export const TIME = /* @__PURE__ */ atLeast(0, ' of ms');
export const FUNCTION = /* @__PURE__ */ rule('a function', value => typeof value === 'function');
export const OBJECT = /* @__PURE__ */ rule('an object', isObject);
export const ID = /* @__PURE__ */ rule('a string or a number', value => /string|number/.test(typeof value));
export const SIGNAL = /* @__PURE__ */ rule('an AbortSignal', value => hasFunction(value, 'addEventListener'));
export const ANYTHING: Rule = { expected: 'anything', read: value => value };

export const TEXT: Rule = {
  expected: 'a string',
  read: value =>
    typeof value === 'string' || typeof value === 'number' || value instanceof URL ? `${value}` : undefined,
};

/** A ref, a getter or the text `false` would count as true, whatever it says. */
export const FLAG: Rule = {
  expected: 'true or false',
  read: value => (isObject(value) || typeof value === 'function' || value === 'false' ? undefined : Boolean(value)),
};

export const orFunction = (given: Rule): Rule => ({
  ...given,
  expected: `${given.expected}, or a function`,
  read: value => (typeof value === 'function' ? value : given.read(value)),
});

export const listOf = (item: Rule): Rule => ({
  expected: `an array, each item of which is ${item.expected}`,
  read(value) {
    const items = Array.isArray(value) ? value.map(item.read) : [undefined];
    return items.includes(undefined) ? undefined : items;
  },
});

/** An option's plain meaning. The error leaves the value out, which may be a credential. */
export const readOption = (owner: string, name: string, value: unknown, { read, expected }: Rule): unknown => {
  const meaning = read(value);
  // As in `transform: isOld && upgrade`.
  if (meaning === undefined && value === false) return null;
  if (meaning === undefined) throw new TypeError(`${owner}: \`${name}\` must be ${expected}.`);
  return meaning;
};

/**
 * Puts options on top of their defaults, each in its plain meaning, or throws for one that has none.
 * `undefined` counts as not given. An option with no rule is taken as it is: it may be for an adapter or a plugin.
 */
export const readOptions = <Options extends object>(
  owner: string,
  rules: Rules,
  given: unknown,
  defaults: Options,
): Options => {
  if (given && !isObject(given)) throw new TypeError(`${owner}: the options must be an object.`);
  for (const name in given as Fields) {
    const value = (given as Fields)[name];
    const known = rules[name];
    try {
      if (!known && process.env.NODE_ENV !== 'production') adviseOnUnknownOption(owner, name, Object.keys(rules));
    } catch {
      // There is neither a bundler nor a `process` to say that this is development.
    }
    const meaning = known && !isNothing(value) ? readOption(owner, name, value, known) : value;
    const isGiven = meaning === null ? !known || known.canBeOff : meaning !== undefined;
    if (isGiven) (defaults as Fields)[name] = meaning;
  }
  return defaults;
};

/** The rule for an option that has options of its own. */
export const nested = (name: string, rules: Rules): Rule => ({
  expected: 'an object',
  read: value => (isObject(value) ? readOptions(name, rules, value, {}) : undefined),
});
