import { plural } from '../../base/format.ts';
import type { Polygon } from '../../region/polygon/edges.ts';
import { touchesPolygon } from '../../region/polygon/polygon.ts';
import type { Cloud } from '../cloud-types.ts';

/** Says so if a stage that looks as far as `outline` goes without tiles that it would read from a disk. */
export function leftOutNotes({ members }: Cloud, outline: Polygon): string[] {
  const near = members.filter(({ isLeftOut, bounds }) => isLeftOut && bounds && touchesPolygon(outline, bounds));
  if (near.length === 0) return [];
  return [
    `not fetched: ${plural(near.length, 'tile')} near the polygon; its ground and neighbours come from the tiles that it touches`,
  ];
}
