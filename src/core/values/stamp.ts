let lastStamp = 0;

/** The time in ms, but later at each call, so that the requests of one ms have an order. */
export const stampNow = (): number => (lastStamp = Math.max(Date.now(), lastStamp + 0.001));
