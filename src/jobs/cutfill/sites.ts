// The features that are measured one by one.
import { PointbinError } from '../../base/errors.ts';
import type { Box } from '../../region/box.ts';
import type { Attributes } from '../../region/features/layer.ts';
import type { Outline, Shape } from '../../region/features/shape.ts';
import { encloses, type Polygon } from '../../region/polygon/edges.ts';
import type { PlacedFeatures } from '../../region/polygon/load.ts';
import { polygonOf } from '../../region/polygon/polygon.ts';
import type { Region, Window } from '../../region/region.ts';

export interface Site {
  readonly properties: Attributes;
  readonly shape: Shape;
  /** Undefined for a feature that encloses nothing. */
  readonly polygon?: Polygon;
  readonly area: number;
}

function ringArea(ring: Outline): number {
  let twice = 0;
  for (let at = 2; at + 2 < ring.length; at += 2)
    twice += (ring[at] - ring[0]) * (ring[at + 3] - ring[1]) - (ring[at + 2] - ring[0]) * (ring[at + 1] - ring[1]);
  return Math.abs(twice) / 2;
}

export function sitesOf({ layer, shapes }: PlacedFeatures): Site[] {
  const sites = shapes.map((shape, at) => {
    const areas = shape.polygons.flatMap((rings) => rings.map((ring, hole) => (hole ? -1 : 1) * ringArea(ring)));
    const area = areas.reduce((sum, one) => sum + one, 0);
    const polygon = areas.some((one) => one !== 0) ? polygonOf(shape, layer.name) : undefined;
    return { properties: layer.features[at].properties, shape, polygon, area };
  });
  if (sites.some(({ polygon }) => polygon)) return sites;
  throw new PointbinError('BAD_DATA', `${layer.name}: holds no polygon; close the outlines, and save them as polygons`);
}

/** The cells, of the grid or beyond it, whose centres may be in `box`. */
export function windowOver({ west, north, xresolution, yresolution }: Region, { min, max }: Box): Window {
  const [col, row] = [Math.floor((min[0] - west) / xresolution), Math.floor((north - max[1]) / yresolution)];
  const [right, bottom] = [Math.ceil((max[0] - west) / xresolution), Math.ceil((north - min[1]) / yresolution)];
  return { row, col, rows: bottom - row, cols: right - col };
}

/** Visits the cells of `part` whose centres are inside, with their places among the cells of `tile`. */
export function eachCellIn(
  polygon: Polygon,
  { west, north, xresolution, yresolution }: Region,
  [tile, part]: readonly [Window, Window],
  visit: (at: number, x: number, y: number) => void,
): void {
  const { edges, parts } = polygon;
  const [top, bottom] = [north - part.row * yresolution, north - (part.row + part.rows) * yresolution];
  const near = parts
    .map((_, edge) => edge)
    .filter((edge) => edges[4 * edge + 1] <= top && edges[4 * edge + 3] >= bottom);
  for (let row = part.row; row < part.row + part.rows; row++) {
    const y = north - (row + 0.5) * yresolution;
    const crossing = near.filter((edge) => edges[4 * edge + 1] < y && edges[4 * edge + 3] >= y);
    for (let col = part.col; col < part.col + part.cols; col++) {
      const x = west + (col + 0.5) * xresolution;
      if (encloses(polygon, crossing, 0, crossing.length, x, y))
        visit((row - tile.row) * tile.cols + col - tile.col, x, y);
    }
  }
}
