import type { Span } from '../model/history.ts';

/** The widest that an idle gap is drawn, as a share of the busy time. */
const GAP_SHARE = 0.04;
/** The least time that the axis stands for, in ms, so that a cache hit never looks long. */
const SHORTEST_AXIS = 100;

/** Maps a time to a place from 0 to 1. Idle gaps are shortened, or a minute's pause would leave every bar a dot. */
export const createTimeScale = (spans: Span[], now: number): ((time: number) => number) => {
  const busy: Required<Span>[] = [];
  for (const { start, end = now } of spans.toSorted((one, other) => one.start - other.start)) {
    const last = busy.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else busy.push({ start, end });
  }
  const busyTime = busy.reduce((sum, { start, end }) => sum + end - start, 0);
  const widestGap = Math.max(busyTime, SHORTEST_AXIS) * GAP_SHARE;

  const distanceTo = (time: number): number =>
    busy.reduce((distance, { start, end }, index) => {
      if (time < start) return distance;
      const gap = index ? Math.min(start - busy[index - 1]!.end, widestGap) : 0;
      return distance + gap + Math.min(time, end) - start;
    }, 0);

  const length = Math.max(distanceTo(now), SHORTEST_AXIS);
  return time => distanceTo(time) / length;
};
