/** A page cannot read its own CPU time, so it asks the runner, which answers through `onClock`. */
export const readClock = () =>
  new Promise(resolve => {
    globalThis.onClock = resolve;
    globalThis.askForClock('');
  });
