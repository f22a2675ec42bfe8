import fc from 'fast-check';

/* A history is plain data, so that a failing one shrinks, and can be given to `play` again. */

/** It shrinks towards the first. */
const oneOf = (...values) => fc.constantFrom(...values);

const setting = fc.record({
  /** How the app tells of a new user: by an `identity` that is reactive or not, with `clear()` too, or by that alone. */
  signIn: oneOf('reactive', 'reactive', 'unwatched', 'both', 'clear'),
  shape: oneOf('tidy', 'tidy', 'ragged', 'overlapping'),
  total: oneOf('true', 'true', 'none', 'none', 'drifting'),
  cached: oneOf(true, true, false),
  count: fc.nat(14),
});

const screenOf = kinds =>
  fc.record({
    kind: oneOf(...kinds),
    /** Each kind has a choice of its own, such as `append`. */
    variant: fc.nat(5),
    keepPrevious: oneOf(undefined, true, false),
    debounce: oneOf(0, 0, 200),
  });

const step = fc.record({
  kind: fc.oneof(
    { weight: 10, arbitrary: oneOf('act') },
    { weight: 6, arbitrary: oneOf('answer', 'answer', 'answer', 'arrive', 'fail', 'wait') },
    { weight: 4, arbitrary: oneOf('write', 'outside edit', 'sign in', 'sign in', 'clear', 'remount', 'toggle') },
  ),
  screen: fc.nat(2),
  action: fc.nat(59),
  pick: fc.nat(59),
  /** What comes before the next step. */
  after: oneOf('tick', 'tick', 'nothing', 'quiet'),
});

export const historyOf = kinds => {
  // Lists have the most ways to go wrong.
  const weighted = [
    ...kinds,
    ...kinds.flatMap(kind => ({ pages: [kind, kind, kind, kind], feed: [kind, kind] })[kind] ?? []),
  ];
  return fc.record({
    setting,
    screens: fc.array(screenOf(weighted), { minLength: 1, maxLength: 3 }),
    steps: fc.array(step, { maxLength: 30, size: 'max' }),
  });
};
