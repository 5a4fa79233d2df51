import type { Run } from '../../base/run.ts';
import type { Crs } from '../../crs/crs.ts';
import type { CellType } from '../../raster/raster.ts';
import { summarize } from '../../raster/univar/univar.ts';
import { selectBands } from '../../raster/views.ts';
import type { Region } from '../../region/region.ts';
import { openRasterOrVolume } from '../../voxel/open.ts';

export interface GridInfo {
  readonly kind: 'raster' | 'volume';
  readonly name: string;
  readonly region: Region;
  readonly crs: Crs | null;
  /** The figures are there after a scan, and are of the cells that are not null. */
  readonly bands: readonly {
    readonly name: string;
    readonly type: CellType;
    readonly count?: number;
    readonly min?: number;
    readonly max?: number;
    readonly mean?: number;
  }[];
  readonly metadata: Readonly<Record<string, string>>;
}

export async function describeGridFile(path: string, scan: boolean, run: Run): Promise<GridInfo> {
  const raster = await openRasterOrVolume(path, run);
  try {
    const { region, crs, metadata, isVolume } = raster;
    const bands = [];
    for (const [at, { name, type }] of raster.bands.entries()) {
      const summary = scan ? await summarize(selectBands(raster, [at]), run) : undefined;
      bands.push({
        name,
        type,
        ...(summary && { count: summary.n, min: summary.min, max: summary.max, mean: summary.mean }),
      });
    }
    return { kind: isVolume ? 'volume' : 'raster', name: path, region, crs, bands, metadata };
  } finally {
    await raster.close();
  }
}
