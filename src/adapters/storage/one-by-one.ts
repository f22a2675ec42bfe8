import { ignore } from '../../core/values/callbacks.ts';
import type { Holding } from './sharing.ts';

const together = (holdings: Holding[]): Holding => {
  const forAll = (action: keyof Holding) => async (): Promise<boolean> =>
    (await Promise.all(holdings.map(holding => holding[action]()))).every(Boolean);
  return { renew: forAll('renew'), release: forAll('release') };
};

/**
 * Takes all the locks or none, where a store can take only one at a time.
 * Everybody goes in the same order, so of those who want the same locks, one gets them.
 */
export const takeOneByOne = async (
  channels: string[],
  takeOne: (channel: string) => Promise<Holding | undefined>,
): Promise<Holding | undefined> => {
  const holdings: Holding[] = [];
  try {
    for (const channel of channels.toSorted()) {
      const holding = await takeOne(channel);
      if (!holding) return undefined;
      holdings.push(holding);
    }
    return together(holdings);
  } finally {
    if (holdings.length < channels.length) await together(holdings).release().catch(ignore);
  }
};
