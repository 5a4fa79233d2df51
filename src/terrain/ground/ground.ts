// Finds the ground of a cloud, a tile at a time. docs/ground.md describes the method.
import { grown, type PointSet, type Rect, type Surroundings } from '../../neighbours/surroundings.ts';
import { Bands } from './bands.ts';
import { overlap } from './cells.ts';
import { findFoliage } from './foliage.ts';
import { discardLowNoise } from './low-noise.ts';
import { openSurface } from './opening.ts';
import { dropSpikes, regrow } from './refine.ts';
import { Seeds, type Units } from './seeds.ts';
import { judgeSegments } from './segments.ts';
import { findTerritories } from './territories.ts';

/** How sharp a crest may be and still be ground. */
const SLOPES = { flat: 0.08, hilly: 0.15, steep: 0.3 };
export type Steepness = keyof typeof SLOPES;
export const STEEPNESSES = Object.keys(SLOPES) as Steepness[];

export interface GroundSettings extends Units {
  /** The width of the widest building, in the units of x and y. By default 100 m. */
  readonly largestBuilding?: number;
  /** By default `hilly`. */
  readonly steepness?: Steepness;
}

const TILE = 512;
const LARGEST_BUILDING = 100;
const MARGIN = 28;

/** In the units of x and y. Tiles are the squares from `i * size` to `(i + 1) * size`. */
export function groundTiling({ metre, largestBuilding = LARGEST_BUILDING * metre }: GroundSettings): {
  size: number;
  reach: number;
} {
  return { size: TILE * metre, reach: Math.max(largestBuilding, 50 * metre) + MARGIN * metre };
}

/** Reads the points within `reach` of `tile`. The result sets 1 or 0 for each of any points of the tile. */
export function findGround(
  tile: Rect,
  around: Surroundings,
  settings: GroundSettings,
): (points: PointSet, isGround: Uint8Array) => void {
  const noGround = (points: PointSet, isGround: Uint8Array): void => void isGround.fill(0, 0, points.count);
  const { metre, largestBuilding = LARGEST_BUILDING * metre, steepness = 'hilly' } = settings;
  const wanted = grown(tile, groundTiling(settings).reach);
  const { bounds } = around;
  const rect = {
    west: Math.max(wanted.west, bounds.west),
    south: Math.max(wanted.south, bounds.south),
    east: Math.min(wanted.east, bounds.east + metre),
    north: Math.min(wanted.north, bounds.north + metre),
  };
  if (!(rect.west < rect.east && rect.south < rect.north)) return noGround;
  const seeds = new Seeds(rect, around, settings);
  const own = overlap(seeds.occupied, {
    left: Math.floor(tile.west / metre) - seeds.west,
    bottom: Math.floor(tile.south / metre) - seeds.south,
    right: Math.floor(tile.east / metre) + 1 - seeds.west,
    top: Math.floor(tile.north / metre) + 1 - seeds.south,
  });
  if (own.left >= own.right || own.bottom >= own.top) return noGround;
  discardLowNoise(seeds);
  const territories = findTerritories(seeds);
  const widest = largestBuilding / metre;
  const ground = openSurface(seeds, territories, SLOPES[steepness], widest);
  const verdict = judgeSegments(seeds, territories, ground, widest);
  const range = overlap(seeds.occupied, own, MARGIN);
  const draft = { seeds, ground, foliage: findFoliage(seeds, range), range };
  regrow(draft, territories.owner, verdict);
  dropSpikes(draft);
  const bands = new Bands(draft, own, settings);
  return (points, isGround) => bands.label(points, isGround);
}
