import { ownerOf } from '../../core/send/place.ts';
import { outboxOf } from '../../offline/dispatcher.ts';
import { withLedger } from '../../offline/outbox.ts';
import type { Paths } from '../../offline/placeholders.ts';
import type { SilentMethod } from '../../offline/types.ts';

/*
 * In alova, a write that replaces another is from then on the one in the queue. Here the stored write takes its
 * request, and stands in for it.
 */

/** The placeholders that each write's answer fills in. */
export const pathsOf = /* @__PURE__ */ new WeakMap<object, Paths>();

/** By each write that has replaced a stored one: that one. */
const replaced = /* @__PURE__ */ new WeakMap<object, SilentMethod>();

/** By each stored write: what has replaced it last. */
const successors = /* @__PURE__ */ new WeakMap<SilentMethod, object | undefined>();

/** Missing once a later write has taken the place, so that a late `save()` cannot bring the earlier request back. */
export const standInOf = (silentMethod: object): SilentMethod | undefined => {
  const stored = replaced.get(silentMethod);
  return stored && successors.get(stored) === silentMethod ? stored : undefined;
};

const addPaths = (stored: SilentMethod, paths: Paths): Promise<unknown> => {
  const { client } = stored.entity;
  pathsOf.set(stored, { ...pathsOf.get(stored), ...paths });
  return withLedger(outboxOf(client), ownerOf(client.options), ({ writes }) => {
    const write = writes.find(({ id }) => id === stored.id);
    if (write) write.placeholders = { ...write.placeholders, ...paths };
    return write !== undefined;
  });
};

/** A write's actions, which go to its stand-in if it has one. */
export const withStandIn = (
  silentMethod: SilentMethod,
  ownFieldsOf: (silentMethod: SilentMethod) => object | undefined,
): Pick<SilentMethod, 'save' | 'remove' | 'replace'> => {
  const { save, remove, replace } = silentMethod;
  const saveStandIn = (): Promise<boolean> | false => {
    const standIn = standInOf(silentMethod);
    return standIn ? Object.assign(standIn, ownFieldsOf(silentMethod)).replace(silentMethod) : false;
  };
  return {
    save: async () => (await save()) || saveStandIn(),
    remove: async () => (await remove()) || (standInOf(silentMethod)?.remove() ?? false),
    async replace(other) {
      const earlier = successors.get(silentMethod);
      const paths = pathsOf.get(other);
      // At once, since the app may save the other without having waited for this.
      replaced.set(other, silentMethod);
      successors.set(silentMethod, other);
      let isReplaced = false;
      try {
        isReplaced = await replace(other);
      } finally {
        if (!isReplaced) successors.set(silentMethod, earlier);
      }
      if (isReplaced && paths && other !== earlier) await addPaths(silentMethod, paths);
      return isReplaced;
    },
  };
};
