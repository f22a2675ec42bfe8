// From samples to the figures that the tables and the chart show.
import { LIBRARIES } from '../libraries.js';

/** Work reports times in µs and sizes in bytes. */
const DIVISORS = { ms: 1000, MB: 1e6 };

const median = samples => {
  const sorted = samples.toSorted((one, other) => one - other);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
};

export const formatFigure = (figure, unit) => {
  const value = figure / (DIVISORS[unit] ?? 1);
  const text = value.toLocaleString('en', value < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 });
  return unit === 'renders' ? text : `${text} ${unit}`;
};

/** The median, with half the range of the samples as a share of it. */
export const formatSamples = (samples, unit) => {
  const middle = median(samples);
  const spread = (Math.max(...samples) - Math.min(...samples)) / 2 / middle;
  return formatFigure(middle, unit) + (samples.length > 1 ? ` ±${Math.round(spread * 100)}%` : '');
};

/** More of a rate is better, and less of everything else. */
const toCost = (figure, unit) => (unit.endsWith('/s') ? 1 / figure : figure);

export const isScaling = ({ target }) => 'growth' in target;

/** The figure at the largest size, as a multiple of that at the smallest. */
export const growthOf = samplesBySize => median(samplesBySize.at(-1)) / median(samplesBySize[0]);

/** How Reqwell stands to its rival, or nothing if a filter has left either out. */
export const compare = ({ samples, unit, target: { against, ratio, limit } }) => {
  const figureOf = library => toCost(median(samples[library][0]), unit);
  const [bestPeer] = Object.keys(samples)
    .filter(library => LIBRARIES[library].isPeer)
    .sort((one, other) => figureOf(one) - figureOf(other));
  const rival = against?.library ?? bestPeer;
  if (!samples[rival] || !samples.reqwell) return undefined;
  const targetRatio = ratio ?? limit / figureOf(rival);
  const measuredRatio = figureOf('reqwell') / figureOf(rival);
  return {
    rival: against?.title ?? LIBRARIES[rival].title,
    ratio: measuredRatio,
    targetRatio,
    isMet: measuredRatio <= targetRatio,
    peerAhead: bestPeer && figureOf(bestPeer) < figureOf('reqwell') ? LIBRARIES[bestPeer].title : undefined,
  };
};
