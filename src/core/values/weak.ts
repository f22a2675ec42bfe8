export type Weak<Target> = { deref(): Target | undefined };

/** An engine with no `WeakRef` runs an app, whose few clients last as long as it does anyway. */
export const weakly = <Target extends object>(target: Target): Weak<Target> =>
  typeof WeakRef === 'undefined' ? { deref: () => target } : new WeakRef(target);
