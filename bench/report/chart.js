// Each ratio as a bar that starts at 1, on a log scale, so that half and twice are equally long.
import { compare, isScaling } from './verdict.js';

const WIDTH = 960;
const PLOT = { left: 450, right: 760, top: 84 };
const ROW_HEIGHT = 26;

// The chart has its own background, because a page's theme need not be the system's.
const STYLE = `
  svg { --paper: #ffffff; --ink: #1f2328; --muted: #59636e; --rule: #d1d9e0; --met: #0969da; --missed: #bc4c00; }
  @media (prefers-color-scheme: dark) {
    svg { --paper: #0d1117; --ink: #f0f6fc; --muted: #9198a1; --rule: #3d444d; --met: #4493f8; --missed: #f0883e; }
  }
  text { font: 13px system-ui, sans-serif; fill: var(--ink); dominant-baseline: middle; }
  .heading { font-size: 16px; font-weight: 600; }
  .muted { fill: var(--muted); }
  .paper { fill: var(--paper); }
  .rule { fill: var(--rule); }
  .ink { fill: var(--ink); }
  .met { fill: var(--met); }
  .missed { fill: var(--missed); }`;

const HEADING = 'Reqwell’s cost as a ratio to its rival’s: left of 1 is better';

const round = number => +number.toFixed(1);

const text = (x, y, content, { kind = 'ink', anchor = 'start' } = {}) =>
  `<text x="${round(x)}" y="${y}" class="${kind}" text-anchor="${anchor}">${content.replaceAll('`', '')}</text>`;

/** A box around the line `y`. */
const box = (x, y, width, height, kind) =>
  `<rect x="${round(x)}" y="${y - height / 2}" width="${round(width)}" height="${height}" class="${kind}"/>`;

const targetMark = (x, y) => box(x - 1, y, 2, 20, 'ink');

const LEGEND = [
  box(16, 52, 14, 14, 'met'),
  text(36, 52, 'Target met'),
  box(126, 52, 14, 14, 'missed'),
  text(146, 52, 'Target missed'),
  targetMark(262, 52),
  text(272, 52, 'Target'),
];

export const drawChart = results => {
  const rows = results.filter(result => !isScaling(result)).map(result => ({ ...result, ...compare(result) }));
  const powers = rows.flatMap(({ ratio, targetRatio }) => [Math.log2(ratio), Math.log2(targetRatio)]);
  const lowest = Math.floor(Math.min(-1, ...powers));
  const highest = Math.ceil(Math.max(1, ...powers));
  const xOf = ratio => PLOT.left + ((Math.log2(ratio) - lowest) / (highest - lowest)) * (PLOT.right - PLOT.left);
  const plotHeight = rows.length * ROW_HEIGHT;
  const height = PLOT.top + plotHeight + 36;

  const grid = Array.from({ length: highest - lowest + 1 }, (_, index) => 2 ** (lowest + index)).flatMap(ratio => [
    box(xOf(ratio) - 0.5, PLOT.top + plotHeight / 2, 1, plotHeight, ratio === 1 ? 'muted' : 'rule'),
    text(xOf(ratio), height - 22, ratio < 1 ? `1/${1 / ratio}` : `${ratio}`, { kind: 'muted', anchor: 'middle' }),
  ]);

  const bars = rows.flatMap(({ title, rival, ratio, targetRatio, isMet }, index) => {
    const y = PLOT.top + (index + 0.5) * ROW_HEIGHT;
    const kind = isMet ? 'met' : 'missed';
    return [
      text(16, y, title),
      box(xOf(Math.min(ratio, 1)), y, Math.abs(xOf(ratio) - xOf(1)), 14, kind),
      targetMark(xOf(targetRatio), y),
      text(PLOT.right + 56, y, ratio.toFixed(2), { kind, anchor: 'end' }),
      text(PLOT.right + 62, y, `× ${rival}`, { kind: 'muted' }),
    ];
  });

  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" role="img">`,
    `<title>${HEADING}</title>`,
    `<style>${STYLE}\n</style>`,
    box(0, height / 2, WIDTH, height, 'paper'),
    text(16, 24, HEADING, { kind: 'heading' }),
    ...LEGEND,
    ...grid,
    ...bars,
    '</svg>\n',
  ].join('\n');
};
