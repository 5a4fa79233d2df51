import { basename } from 'node:path';
import { PointbinError } from '../../base/errors.ts';
import { formatNumber, plural } from '../../base/format.ts';
import { number } from '../../base/options/text.ts';
import { checkOutput } from '../../base/output-file.ts';
import type { Raster } from '../../raster/raster.ts';
import { withExtension } from '../../raster/sidecar.ts';
import { summarize, univar } from '../../raster/univar/univar.ts';
import { withMetadata } from '../../raster/views.ts';
import type { GrassRegion } from '../../region/file/grass-region.ts';
import { Region } from '../../region/region.ts';
import { mapOutputPath } from '../maps/maps.ts';
import { type MapReader, withMaps } from '../maps/read-maps.ts';
import { writeText } from '../maps/text-output.ts';
import { checkMaps, writeMap, writeMaps } from '../maps/write-maps.ts';
import { currentRegion } from '../region/current-region.ts';
import { snapDown, snapUp } from '../region/snap.ts';
import { defineGrassCommand, type GrassCall } from '../syntax/command.ts';
import { choice, type GrassOptions, names, several } from '../syntax/syntax.ts';
import { colourVolumes, parseColour } from '../volumes/dems/colours.ts';
import { conflictsOf } from '../volumes/dems/conflicts.ts';
import { layersBetween } from '../volumes/dems/layers.ts';
import { vtkText } from '../volumes/vtk-legacy.ts';

const FLAGS = {
  c: 'print the number of voxels in each layer',
  f: 'where the last DEM in the direction of the fill is null, fill to the end of the region',
  s: 'do not check that each DEM is above the ones before it',
  v: 'also write OUTPUT.vtk',
  p: 'in that file, values belong to points, not to cells',
  g: 'also write the centres of the voxels to OUTPUT.csv',
  z: "fit the bottom and top to the DEMs, keeping the region's level height",
} as const;

const OPTIONS = {
  input: { description: 'two or more DEMs, bottom first', parse: names, required: true },
  output: { description: 'the volume to write', required: true },
  labels: { description: 'a value for each DEM; by default 0, 1, 2 and so on', parse: several(number) },
  colors: {
    description: 'a colour for each DEM, for the VTK file and the metadata: R:G:B, #rrggbb or a name',
    parse: several(parseColour),
  },
  errormap: { description: 'a raster to write of where the DEMs cross' },
  algorithm: {
    description: "whether a DEM's label fills the voxels above it or below it",
    parse: choice(['up', 'down']),
    default: 'up',
  },
} as const satisfies GrassOptions;

type Call = GrassCall<typeof OPTIONS, keyof typeof FLAGS>;

async function levelsFor(
  dems: readonly Raster[],
  { region2d, region3d }: GrassRegion,
  { options, flags, run }: Call,
): Promise<Region> {
  const { zresolution } = region3d;
  let { bottom, top } = flags.z ? { bottom: Infinity, top: -Infinity } : region3d;
  for (const [at, dem] of dems.entries()) {
    const { min, max, n } = await summarize(dem, run);
    if (flags.z && n > 0) {
      // A height on a boundary belongs to the level below it.
      bottom = Math.min(bottom, snapUp(min, zresolution, region3d.bottom) - zresolution);
      top = Math.max(top, snapUp(max, zresolution, region3d.bottom));
    } else if (min < bottom || max > top) {
      const problem = `its heights, ${formatNumber(min)} to ${formatNumber(max)}, are not all from b=${bottom} to t=${top}`;
      throw new PointbinError('BAD_REGION', `${options.input[at]}: ${problem}; add -z, or set b= and t= with g-region`);
    }
  }
  if (bottom >= top)
    throw new PointbinError('NO_POINTS', 'the DEMs are null throughout the region; check it with g-region -p');
  return new Region({
    ...region2d,
    bottom: snapDown(bottom, zresolution, region3d.bottom),
    top,
    zresolution,
    levels: undefined,
  });
}

async function checkOrder(dems: readonly Raster[], call: Call): Promise<void> {
  const { errormap } = call.options;
  const conflicts = conflictsOf(dems);
  if (errormap) await writeMap(call, errormap, conflicts);
  const { n } = call.flags.s ? { n: 0 } : await summarize(conflicts, call.run);
  if (n === 0) return;
  const remedy = `${errormap ? `${errormap} shows` : 'errormap= would show'} where; list them bottom first, or add -s`;
  throw new PointbinError('BAD_DATA', `a DEM is not above the ones before it in ${plural(n, 'cell')}; ${remedy}`);
}

async function build(call: Call, maps: MapReader): Promise<void> {
  const { options, flags, run } = call;
  const { input, output, colors, errormap } = options;
  const labels = (options.labels ?? [...input.keys()]).map((label) => Number(label.toFixed(6)));
  if (input.length < 2) throw new PointbinError('BAD_OPTION', 'input= needs two or more DEMs');
  if (labels.length !== input.length || (colors && colors.length !== input.length)) {
    throw new PointbinError('BAD_OPTION', `labels= and colors= need one value for each of the ${input.length} DEMs`);
  }
  const current = await currentRegion(options.region);
  const dems = await maps.throughRegion(input, current);
  const [vtk, csv] = ['.vtk', '.csv'].map((ending) => withExtension(mapOutputPath(output), ending));
  const volumes = flags.g ? [output, csv] : [output];
  await checkMaps(call, volumes, true, maps.paths);
  if (errormap) await checkMaps(call, [errormap], false, maps.paths);
  if (flags.v || flags.p) checkOutput(vtk, call);

  const region = await levelsFor(dems, current, call);
  await checkOrder(dems, call);
  const bare = layersBetween(dems, region, { algorithm: options.algorithm, labels, fillNulls: flags.f });
  const palette = new Map(colors?.map((colour, at) => [labels[at], colour]));
  const rules = [...palette].map(([label, colour]) => `${label} ${colour.join(':')}`).join('; ');
  const layers = withMetadata({ ...bare, crs: bare.crs ?? current.crs }, rules ? { colors: rules } : {});
  await writeMaps(
    call,
    volumes.map((name) => [name, layers]),
  );
  if (flags.v || flags.p) {
    const content = {
      scalars: new Map([[basename(output), layers]]),
      colours: colors && colourVolumes(layers, palette),
    };
    await writeText(
      call,
      vtk,
      vtkText(region, { ...content, asPoints: flags.p, decimals: 6, nullValue: -99999.99 }, run),
    );
  }
  if (!flags.c) return;
  const counts = new Map(
    (await univar({ rasters: [layers], zones: layers }, run)).map(({ zone, summary }) => [zone, summary.n]),
  );
  await call.terminal.print(labels.map((label, at) => `Layer ${at} has ${counts.get(label) ?? 0} 3D cells\n`).join(''));
}

export const command = defineGrassCommand({
  name: 'r-vol-dem',
  description: 'Makes a volume of labelled layers between DEMs, on the 2D grid and the levels of the current region.',
  flags: FLAGS,
  options: OPTIONS,
  examples: [
    'r-vol-dem -zc input=bedrock,clay,surface output=layers',
    'r-vol-dem -v input=floor,roof output=cave labels=1,2 colors=brown,grey',
  ],
  run: (call) => withMaps(call.run, (maps) => build(call, maps)),
});
