import type { Raster } from '../../../raster/raster.ts';
import type { Region, Window } from '../../../region/region.ts';

export interface LayerRules {
  /** Whether a DEM's label spreads to the voxels above it or to those below. */
  readonly algorithm: 'up' | 'down';
  /** One for each DEM. */
  readonly labels: readonly number[];
  /** Where the last DEM in the direction of the fill is null, go on to the end of the region. */
  readonly fillNulls: boolean;
}

/** How many levels the fill goes past the nearest DEM, where the one that should end it is null. */
const OVERSHOOT = 1.5;

/** The level whose floor is below `height` and whose ceiling is not. A height at the very bottom gives -1. */
function markedLevel(height: number, { bottom, zresolution, levels }: Region): number {
  const level = Math.ceil((height - bottom) / zresolution) - 1;
  // The division can round across a boundary; the floors decide.
  if (height <= bottom + level * zresolution) return level - 1;
  return Math.min(height > bottom + (level + 1) * zresolution ? level + 1 : level, levels - 1);
}

/**
 * The labelled layers between DEMs, which are listed bottom first and have the rows and columns of `region`.
 * A voxel is worked out from its column's heights when it is read, so the volume takes no memory.
 */
export function layersBetween(dems: readonly Raster[], region: Region, rules: LayerRules): Raster {
  const { labels, fillNulls } = rules;
  const up = rules.algorithm === 'up';
  const direction = up ? 1 : -1;
  const endDem = up ? dems.length - 1 : 0;
  const overshoot = direction * (fillNulls ? Number.POSITIVE_INFINITY : OVERSHOOT * region.zresolution);

  async function read(_band: number, level: number, window: Window, into: Float64Array): Promise<void> {
    const cells = window.rows * window.cols;
    const heights = new Float64Array(cells);
    /** In levels, from the mark whose label the voxel has. */
    const distances = new Float64Array(cells).fill(Number.POSITIVE_INFINITY);
    /** The height at which the column's fill stops. */
    const limits = new Float64Array(cells).fill(Number.NaN);
    into.fill(Number.NaN, 0, cells);
    for (const [index, dem] of dems.entries()) {
      await dem.read(0, 0, window, heights);
      for (let i = 0; i < cells; i++) {
        const height = heights[i];
        if (Number.isNaN(height)) continue;
        if (up || Number.isNaN(limits[i])) limits[i] = index === endDem ? height : height + overshoot;
        const mark = markedLevel(height, region);
        const distance = (level - mark) * direction;
        if (mark < 0 || distance < 0 || distance > distances[i]) continue;
        distances[i] = distance;
        into[i] = labels[index];
      }
    }
    const floor = region.bottom + level * region.zresolution;
    for (let i = 0; i < cells; i++) {
      const isInside = up ? floor < limits[i] : floor >= limits[i];
      if (distances[i] > 0 && !isInside) into[i] = Number.NaN;
    }
  }

  return {
    region,
    isVolume: true,
    crs: dems.find((dem) => dem.crs)?.crs ?? null,
    bands: [{ name: 'label', type: 'float64' }],
    metadata: {},
    read,
    close: async () => undefined,
  };
}
