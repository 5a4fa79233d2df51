import { PointbinError } from '../../base/errors.ts';
import { Region } from '../../region/region.ts';

export const EXTENTS = ['union', 'intersect'] as const;

/** What all of the grids cover, or any of them, in cells about as small as their smallest. */
export function jointRegion(grids: readonly Region[], how: (typeof EXTENTS)[number], isVolume: boolean): Region {
  if (grids.length === 0)
    throw new PointbinError('BAD_REGION', `\`region\` is ${how}, but the expression reads no map`);
  const [outer, inner] = how === 'union' ? [Math.max, Math.min] : [Math.min, Math.max];
  const of = (pick: typeof Math.min, key: keyof Region): number => pick(...grids.map((grid) => grid[key] as number));
  const edges = {
    north: of(outer, 'north'),
    south: of(inner, 'south'),
    east: of(outer, 'east'),
    west: of(inner, 'west'),
  };
  const [top, bottom] = [of(outer, 'top'), of(inner, 'bottom')];
  if (edges.north <= edges.south || edges.east <= edges.west || (isVolume && top <= bottom))
    throw new PointbinError('BAD_REGION', 'the maps have no cell in common, so there is no intersection');
  return new Region({
    ...edges,
    xresolution: of(Math.min, 'xresolution'),
    yresolution: of(Math.min, 'yresolution'),
    ...(isVolume && { top, bottom, zresolution: of(Math.min, 'zresolution') }),
  });
}
