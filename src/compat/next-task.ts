/** As it was when the app loaded, since a test may fake it later. */
const startRealTimer = setTimeout;

/** Resolves once every promise chain that can go on without I/O has done so, however long it is. */
export const nextTask = (): Promise<void> =>
  new Promise(resolve => {
    if (typeof MessageChannel === 'undefined') return void startRealTimer(resolve);
    // Unlike a timer, a message is not held back in a hidden tab.
    const { port1, port2 } = new MessageChannel();
    port1.addEventListener('message', () => {
      port1.close();
      resolve();
    });
    port1.start();
    port2.postMessage(0);
  });
