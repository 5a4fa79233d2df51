import type { Run } from '../../base/run.ts';
import type { Raster } from '../../raster/raster.ts';
import { blockFor, type Cube, isOccupied, type ReducedShape } from '../look/blocks.ts';
import { bandKind, bandLabel, describeReduction } from '../look/captions.ts';
import type { PaintedLayer } from '../look/paint.ts';
import { Merger, reduceBand } from '../look/reduce.ts';
import type { BandKind } from '../look/style.ts';
import type { Panel } from './panel.ts';
import { planAxes, planSize } from './plan.ts';

const PANEL_SIZE = 520;
const MOST_VOXELS = 2 ** 22;
/** Side views are true to scale where that makes them between these heights. */
const LOWEST_SIDE = 200;
const HIGHEST_SIDE = 520;

type Cell = (col: number, row: number, level: number) => number;

/** The occupied voxels merged along lines of sight; `cellOf` says which cell of the layer a voxel lies behind. */
function project(cube: Cube, kind: BandKind, cols: number, rows: number, cellOf: Cell): PaintedLayer {
  const merger = new Merger(cols * rows, kind);
  for (let level = 0, i = 0; level < cube.levels; level++) {
    for (let row = 0; row < cube.rows; row++) {
      for (let col = 0; col < cube.cols; col++, i++) {
        if (isOccupied(cube.values[i], kind)) merger.add(cellOf(col, row, level), cube.values[i], 1);
      }
    }
  }
  return { cols, rows, values: merger.finish() };
}

/** The top of the highest occupied voxel of each column. */
function surfaceOf(
  { cols, rows, values }: Cube,
  kind: BandKind,
  { region }: Raster,
  block: ReducedShape,
): PaintedLayer {
  const tops = new Float64Array(cols * rows).fill(NaN);
  for (let i = 0; i < values.length; i++) {
    if (!isOccupied(values[i], kind)) continue;
    const levels = Math.min((Math.floor(i / tops.length) + 1) * block.levels, region.levels);
    tops[i % tops.length] = region.bottom + levels * region.zresolution;
  }
  return { cols, rows, values: tops };
}

/** The first band of a volume as a surface, and as seen through from above, from the south and from the west. */
export async function volumePanels(raster: Raster, run: Run): Promise<{ panels: Panel[]; notes: string[] }> {
  const { region } = raster;
  const size = planSize(raster, PANEL_SIZE);
  const [kind, label] = [bandKind(raster, 0), bandLabel(raster, 0)];
  const block = blockFor(region, MOST_VOXELS, Math.max(size.width, size.height));
  const cube = await reduceBand(raster, 0, { block, kind }, run);
  const { cols, rows, levels } = cube;

  const plan = { ...size, ...planAxes(raster, block) };
  const trueHeight =
    ((region.top - region.bottom) * size.width) / ((region.east - region.west) * (size.ground?.perX ?? 1));
  const [band] = raster.bands;
  const side = {
    kind,
    band,
    height: Math.round(Math.max(LOWEST_SIDE, Math.min(trueHeight, HIGHEST_SIDE))),
    down: { from: region.top, to: region.bottom, cells: region.levels / block.levels, backward: true },
  };
  const panels: Panel[] = [
    { ...plan, heading: 'top of the occupied voxels', kind: 'elevation', layer: surfaceOf(cube, kind, raster, block) },
    {
      ...plan,
      heading: `${label}, from above`,
      kind,
      band,
      layer: project(cube, kind, cols, rows, (col, row) => row * cols + col),
    },
    {
      ...side,
      heading: `${label}, from the south`,
      width: size.width,
      across: plan.across,
      layer: project(cube, kind, cols, levels, (col, _, level) => level * cols + col),
    },
    {
      ...side,
      heading: `${label}, from the west`,
      width: size.height,
      across: plan.down,
      layer: project(cube, kind, rows, levels, (_, row, level) => level * rows + row),
    },
  ];
  const merged = kind === 'classes' ? 'majority class' : 'mean';
  const sight = `Each view shows the ${merged} of the occupied voxels along the line of sight; side views have their own vertical scale.`;
  return { panels, notes: [sight, ...describeReduction(raster, block, [kind])] };
}
