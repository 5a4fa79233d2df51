// The profile of a raster, or the vertical slice of a volume, along a line.
import { csvHeader } from '../../base/csv.ts';
import { formatNumber } from '../../base/format.ts';
import { stretchOf } from '../../picture/look/stretch.ts';
import type { PageGrid } from '../page-data.ts';
import { cellColours, formatCell, type ShownBand } from './band.ts';
import type { Plot, Series } from './chart.ts';
import { css } from './dom.ts';
import type { Place } from './map.ts';

/** A cell that the line crosses, from and to a share of the line. */
interface Crossing {
  readonly cell: number;
  readonly from: number;
  readonly to: number;
}

function crossings({ region, block }: PageGrid, cols: number, [a, b]: readonly Place[]): Crossing[] {
  const across = [a, b].map(({ x }) => (x - region.west) / (region.xresolution * block.cols));
  const down = [a, b].map(({ y }) => (region.north - y) / (region.yresolution * block.rows));
  const cuts = new Set([0, 1]);
  for (const [start, end] of [across, down]) {
    for (let edge = Math.ceil(Math.min(start, end)); edge < Math.max(start, end); edge++)
      cuts.add((edge - start) / (end - start));
  }
  const shares = [...cuts].sort((p, q) => p - q);
  return shares.slice(1).map((to, at) => {
    const [col, row] = [across, down].map(([start, end]) =>
      Math.floor(start + ((end - start) * (shares[at] + to)) / 2),
    );
    return { cell: row * cols + col, from: shares[at], to };
  });
}

export function transectOf(grid: PageGrid, band: ShownBand, label: string, ends: readonly Place[]): Series {
  const { region, block, ground, isVolume } = grid;
  const [a, b] = ends;
  const length = Math.hypot((b.x - a.x) * ground.perX, (b.y - a.y) * ground.perY);
  const crossed = crossings(grid, band.cols, ends);
  const layer = band.cols * band.rows;
  const heightOf = (level: number): number =>
    region.bottom + Math.min(level * block.levels, region.levels) * region.zresolution;
  const { min, max } = stretchOf(crossed.map(({ cell }) => band.values[cell]));

  function drawLine({ context, x, y }: Plot): void {
    context.beginPath();
    for (const [at, { cell, from, to }] of crossed.entries()) {
      const value = band.values[cell];
      if (Number.isNaN(value)) continue;
      if (Number.isNaN(band.values[crossed[at - 1]?.cell])) context.moveTo(x(from * length), y(value));
      for (const share of [from, to]) context.lineTo(x(share * length), y(value));
    }
    Object.assign(context, { strokeStyle: '#126679', lineWidth: 1.5 }).stroke();
  }

  function drawSlice({ context, x, y }: Plot): void {
    const colourAt = cellColours(band);
    for (const { cell, from, to } of crossed) {
      for (let level = 0; level < band.levels; level++) {
        if (Number.isNaN(band.drawn[level * layer + cell])) continue;
        const [left, right, top, bottom] = [
          x(from * length),
          x(to * length),
          y(heightOf(level + 1)),
          y(heightOf(level)),
        ].map(Math.round);
        context.fillStyle = css(colourAt(level * layer + cell));
        context.fillRect(left, top, right - left, bottom - top);
      }
    }
  }

  function* csv(): Generator<string> {
    yield csvHeader(['x', 'y', ...(isVolume ? ['z'] : []), label, 'distance_along']);
    for (const { cell, from, to } of crossed) {
      const share = (from + to) / 2;
      for (let level = 0; level < band.levels; level++) {
        const z = isVolume ? [(heightOf(level) + heightOf(level + 1)) / 2] : [];
        const place = [a.x + (b.x - a.x) * share, a.y + (b.y - a.y) * share, ...z].map(formatNumber);
        yield `${place.join()},${formatCell(band, band.values[level * layer + cell])},${(share * length).toFixed(4)}\n`;
      }
    }
  }

  return {
    length,
    range: isVolume ? [region.bottom, region.top] : [min, max],
    draw: isVolume ? drawSlice : drawLine,
    csv,
  };
}
