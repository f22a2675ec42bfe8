// What the rig uses of `node:timers/promises`.

export const setTimeout = delay => new Promise(resolve => globalThis.setTimeout(resolve, delay));

export const setImmediate = () => scheduler.postTask(() => {});
