import {
  ANYTHING,
  FLAG,
  FUNCTION,
  OBJECT,
  orFunction,
  TIME,
  type Rule,
  type Rules,
} from '../../core/values/options.ts';

const DEBOUNCE: Rule = {
  expected: 'a number of ms, or an array with one for each input',
  read(value) {
    if (!Array.isArray(value)) return TIME.read(value);
    const delays = Array.from(value, delay => TIME.read(delay ?? 0));
    return delays.includes(undefined) ? undefined : delays;
  },
};

/** For the options of every hook that sends for a method or a handler. */
export const SEND_RULES: Rules = {
  immediate: FLAG,
  initialData: { ...ANYTHING, canBeOff: true },
  select: FUNCTION,
  force: orFunction(FLAG),
  sendable: orFunction(FLAG),
  middleware: FUNCTION,
  managedStates: OBJECT,
  live: FLAG,
  track: FLAG,
  keepPrevious: FLAG,
  watchingStates: ANYTHING,
  debounce: DEBOUNCE,
  abortLast: FLAG,
};
