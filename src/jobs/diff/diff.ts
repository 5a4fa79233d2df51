import { badOption } from '../../base/errors.ts';
import type { Checked } from '../../base/options/table.ts';
import { type Run, withOptions } from '../../base/run.ts';
import { openCloud } from '../../points/cloud.ts';
import type { PointInputs } from '../../points/inputs/expand.ts';
import { inputName } from '../../points/inputs/kinds.ts';
import { isGridInput } from '../info/grid-input.ts';
import { DIFF_OPTIONS, type DiffOptions } from './options.ts';
import type { Comparison, Pair } from './result.ts';

type Settings = Checked<typeof DIFF_OPTIONS>;

async function diffRasters(inputs: Pair<string | URL>, options: Settings, run: Run): Promise<Comparison> {
  if (options.unordered) throw badOption('`unordered` is for points; cells are compared by their place');
  const { openRasterOrVolume } = await import('../../voxel/open.ts');
  const { compareRasters } = await import('../../raster/compare.ts');
  const names = [inputName(inputs[0]), inputName(inputs[1])] as const;
  const a = run.own(await openRasterOrVolume(inputs[0], { ...run, options }));
  const b = run.own(await openRasterOrVolume(inputs[1], { ...run, options }));
  return { kind: 'raster', names, ...(await compareRasters([a, b], names, options, run)) };
}

async function diffClouds(inputs: Pair<PointInputs>, options: Settings, run: Run): Promise<Comparison> {
  const { compareClouds } = await import('./clouds.ts');
  const reading = { ...options, reread: Boolean(options.unordered && options.tolerance) };
  const a = run.own(await openCloud(inputs[0], reading, run));
  const b = run.own(await openCloud(inputs[1], reading, run));
  return { kind: 'points', names: [a.name, b.name], ...(await compareClouds([a, b], options, run)) };
}

/** Compares two point clouds of any formats, or two rasters or volumes. */
export function diffInputs(a: PointInputs, b: PointInputs, given: DiffOptions = {}): Promise<Comparison> {
  return withOptions(DIFF_OPTIONS, given, async (checked, run) => {
    if (a === '-' && b === '-') throw badOption('only one of the two inputs can be standard input');
    const options = { ...checked, only: checked.only ?? (checked.fields && 'data') };
    const grids = [await isGridInput(a, { ...run, options }), await isGridInput(b, { ...run, options })];
    if (!grids.includes(true)) return diffClouds([a, b], options, run);
    if (!grids.includes(false)) return diffRasters([a as string, b as string], options, run);
    // The other may be missing or damaged, which says more.
    const cloud = run.own(await openCloud(grids[0] ? b : a, options, run));
    const raster = inputName((grids[0] ? a : b) as string);
    throw badOption(`${raster} is a raster and ${cloud.name} has points; give two of a kind`);
  });
}
