const standInFor = (name: string | symbol): unknown => {
  if (name === 'length' || name === 'size') return 0;
  if (name === Symbol.iterator) return () => [].values();
  if (name === Symbol.toPrimitive) return () => '';
  return typeof name === 'symbol' || name === 'then' ? undefined : STAND_IN;
};

/**
 * Solid 1 does not halt a suspended component, but runs it off screen. This takes the place of its data
 * meanwhile: any field can be read from it, any method called, and it renders as nothing.
 */
export const STAND_IN: unknown = /* @__PURE__ */ new Proxy(() => {}, {
  get: (_target, name) => standInFor(name),
  // Solid calls a function with no arguments until it gets something to render.
  apply: (_target, receiver, args) => (receiver || args.length ? STAND_IN : ''),
});
