const settled = /* @__PURE__ */ Promise.resolve();

/** As `queueMicrotask`, which in Node costs many times as much. */
export const soon = (task: () => void): void => void settled.then(task);
