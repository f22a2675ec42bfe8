/** The reply to `TIME`. */
export type RedisTime = [seconds: string, microseconds: string];

/** What to add to a time of this machine to get Redis's, in ms: the truth lies between the two. */
export interface Offset {
  least: number;
  most: number;
}

/** Gives a function that works out the offset from a reply just received. Redis read its clock at some point in the trip. */
export const createClock = (): ((sentAt: number, time: RedisTime) => Offset) => {
  let least = -Infinity;
  return (sentAt, [seconds, microseconds]) => {
    const time = Number(seconds) * 1000 + Number(microseconds) / 1000;
    const most = time - sentAt + 1;
    // The fastest trip so far gives the closest bound, unless a clock has been moved since.
    least = Math.max(least > most ? -Infinity : least, time - Date.now());
    return { least, most };
  };
};
