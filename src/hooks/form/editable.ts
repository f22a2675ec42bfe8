import { isPlain } from '../../core/values/kinds.ts';

const targets = /* @__PURE__ */ new WeakMap<object, object>();

/** A view of plain data that reports each edit made through it, at any depth, as `v-model` and `bind:` make them. */
export const editable = <Value>(root: Value, onEdit: () => void): Value => {
  const views = new WeakMap<object, object>();

  const report = (isDone: boolean): boolean => {
    onEdit();
    return isDone;
  };

  const handler: ProxyHandler<object> = {
    get: (target, name) => viewOf(Reflect.get(target, name)),
    set: (target, name, value: object) => report(Reflect.set(target, name, targets.get(value) ?? value)),
    deleteProperty: (target, name) => report(Reflect.deleteProperty(target, name)),
  };

  const viewOf = (value: unknown): unknown => {
    if (!Array.isArray(value) && !isPlain(value)) return value;
    const view = views.get(value) ?? new Proxy(value, handler);
    views.set(value, view);
    targets.set(view, value);
    return view;
  };

  return viewOf(root) as Value;
};
