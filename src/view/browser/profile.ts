import { shareOf } from '../../picture/look/stretch.ts';
import { colourOf } from '../../picture/look/style.ts';
import { roundTicks } from '../../picture/look/ticks.ts';
import type { PageGrid } from '../page-data.ts';
import { describeLevel, formatValue, type ShownBand } from './band.ts';
import { byId, css, div, percent } from './dom.ts';
import type { Place } from './map.ts';

/** A bar for each level of one column, lowest at the bottom, with the level that the map shows marked. */
export function showProfile(page: PageGrid, band: ShownBand, { col, row }: Place, shownLevel: number): void {
  const { region, block } = page;
  const cellOf = (level: number): number => (level * band.rows + row) * band.cols + col;
  const column = Array.from({ length: band.levels }, (_, level) => band.drawn[cellOf(level)]);
  const present = column.filter(Number.isFinite);
  const across = { low: Math.min(0, ...present), high: Math.max(0, ...present) };
  const up = { low: region.bottom, high: region.bottom + band.levels * block.levels * region.zresolution };
  const hasLengths = band.style.kind !== 'classes';

  const levels = column.map((value, level) => {
    const line = div(level === shownLevel ? 'level shown' : 'level', {});
    line.title = `${describeLevel(page, level)}: ${formatValue(band, band.values[cellOf(level)])}`;
    if (Number.isNaN(value)) return line;
    const [from, to] = hasLengths ? [shareOf(across, Math.min(0, value)), shareOf(across, Math.max(0, value))] : [0, 1];
    line.append(
      div('bar', { left: percent(from), width: percent(to - from), background: css(colourOf(band.style, value)) }),
    );
    return line;
  });
  const heights = roundTicks(up.low, up.high, 7).map(({ value, label }) =>
    div('height', { bottom: percent(shareOf(up, value)) }, label),
  );
  const finest = present.every(Number.isInteger) ? 1 : 0;
  const ticks = hasLengths && present.length > 0 ? roundTicks(across.low, across.high, 4, finest) : [];
  byId('profile').replaceChildren(
    div('levels', {}, ...levels, ...heights),
    div('ticks', {}, ...ticks.map(({ value, label }) => div('tick', { left: percent(shareOf(across, value)) }, label))),
  );
}
