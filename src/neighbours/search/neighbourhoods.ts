// The nearest points of the whole cloud, from as little of it as proves them: ever wider rings of land are read, until
// the ball through each query's furthest neighbour lies in what was read.

import { grown, type Rect, type Surroundings } from '../surroundings.ts';
import { Inquiry, type NeighbourSearch, type NeighbourVisit } from './inquiry.ts';
import { type Coordinates, extentOfPoints } from './point-list.ts';
import { hasArea, hullOfRects, justAbove, longerSide, paddedRadius, rectsAround, sharedRect } from './rects.ts';

/** The margin that is read at once, in spacings of the queries times the root of the count. */
const MARGIN = 1.5;
/** The width of a further ring, as a share of the margin inside it. */
const GROWTH = 0.5;

/** Visits each query once, in any order. All coordinates are finite, and `visit` starts no other search. */
export function visitNeighbourhoods(
  queries: Coordinates,
  around: Surroundings,
  search: NeighbourSearch,
  visit: NeighbourVisit,
): void {
  if (queries.count === 0) return;
  const { bounds } = around;
  const extent = extentOfPoints(queries);
  const own = { ...extent, east: justAbove(extent.east), north: justAbove(extent.north) };
  const spacing = (longerSide(extent) || 1) / Math.sqrt(Math.max(queries.count, 1024));
  const reach = paddedRadius(search.radius ?? Infinity, own.east, own.north);
  let margin = Math.min(MARGIN * Math.sqrt(search.count) * spacing, reach);
  let read = grown(own, margin);
  let unread = [sharedRect(read, bounds)].filter(hasArea);
  const inquiry = new Inquiry(queries, search, visit);
  for (;;) {
    for (const rect of unread) around.scan(rect, (piece) => inquiry.show(piece));
    const needed = inquiry.settle(withoutEnds(read, bounds));
    if (!needed) return;
    margin *= 1 + GROWTH;
    const wider = hullOfRects(read, sharedRect(grown(own, margin), needed));
    unread = rectsAround(read, sharedRect(wider, bounds));
    read = wider;
  }
}

/** Where `read` reaches the bounds, all that is beyond is known too. */
function withoutEnds(read: Rect, bounds: Rect): Rect {
  return {
    west: read.west > bounds.west ? read.west : -Infinity,
    south: read.south > bounds.south ? read.south : -Infinity,
    east: read.east < bounds.east ? read.east : Infinity,
    north: read.north < bounds.north ? read.north : Infinity,
  };
}
