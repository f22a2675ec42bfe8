import { LIBRARIES } from '../libraries.js';
import { compare, formatFigure, formatSamples, growthOf, isScaling } from './verdict.js';

/** Markdown with its columns lined up, which reads as well in a terminal. */
const toTable = (header, rows) => {
  const widths = header.map((_, column) => Math.max(3, ...[header, ...rows].map(row => row[column].length)));
  return [header, widths.map(width => '-'.repeat(width)), ...rows]
    .map(row => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`)
    .join('\n');
};

const RIVALS = `The rival is the best peer, unless the target names another. A ratio to TanStack is to TanStack with its
\`signal\` passed to \`fetch\`.`;

const yesOrNo = isMet => (isMet ? 'yes' : '**no**');

const targetTable = results =>
  toTable(
    ['Work', 'Case', 'Rival', 'Ratio', 'Target', 'Met'],
    results.map(result => {
      const { title, id, target, unit } = result;
      const { rival, ratio, isMet } = compare(result);
      const goal = target.ratio?.toFixed(1) ?? `at most ${formatFigure(target.limit, unit)}`;
      return [title, `\`${id}\``, rival, ratio.toFixed(2), goal, yesOrNo(isMet)];
    }),
  );

const peersAhead = results => {
  const behind = results.filter(result => compare(result).peerAhead);
  const list = behind.map(result => `\`${result.id}\` (${compare(result).peerAhead})`).join(', ');
  return list ? `A peer is ahead in ${list}.` : 'No peer is ahead in any of these.';
};

const figureTable = results => {
  const libraries = Object.keys(LIBRARIES).filter(library => results.some(({ samples }) => samples[library]));
  return toTable(
    ['Case', ...libraries.map(library => LIBRARIES[library].title)],
    results.map(({ id, samples, unit }) => [
      `\`${id}\``,
      ...libraries.map(library => (samples[library] ? formatSamples(samples[library][0], unit) : '')),
    ]),
  );
};

const scalingTable = results =>
  toTable(
    ['Work', 'Case', 'n', 'At each n', 'Growth', 'Target', 'Met'],
    results.flatMap(({ title, id, sizes, samples, unit, target }) =>
      Object.entries(samples).map(([library, bySize]) => {
        const growth = growthOf(bySize);
        const isOwn = library === 'reqwell';
        return [
          isOwn ? title : `The same: ${LIBRARIES[library].title}`,
          `\`${id}\``,
          bySize.map((_, index) => sizes[index].toLocaleString('en')).join('; '),
          bySize.map(each => formatSamples(each, unit)).join('; '),
          growth.toFixed(2),
          ...(isOwn ? [target.growth.toFixed(1), yesOrNo(growth <= target.growth)] : ['', '']),
        ];
      }),
    ),
  );

export const describeResults = results => {
  const scaling = results.filter(isScaling);
  const figures = results.filter(result => !isScaling(result));
  const compared = figures.filter(compare);
  return [
    ...(compared.length ? ['## Against the targets', RIVALS, targetTable(compared), peersAhead(compared)] : []),
    ...(figures.length ? ['## Figures', figureTable(figures)] : []),
    ...(scaling.length ? ['## Scaling', scalingTable(scaling)] : []),
  ].join('\n\n');
};
