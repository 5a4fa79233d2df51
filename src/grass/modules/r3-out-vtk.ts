import { basename } from 'node:path';
import { PointbinError } from '../../base/errors.ts';
import { number } from '../../base/options/text.ts';
import { isGeographic } from '../../crs/resolve.ts';
import { UNIT_REGION } from '../../region/file/grass-region.ts';
import { withMaps } from '../maps/read-maps.ts';
import { writeText } from '../maps/text-output.ts';
import { defaultRegion, findCurrentRegion } from '../region/current-region.ts';
import { defineGrassCommand, warnUnused } from '../syntax/command.ts';
import { between, integer, names } from '../syntax/syntax.ts';
import { vtkText } from '../volumes/vtk-legacy.ts';

const METRES_PER_DEGREE = 111_120;

export const command = defineGrassCommand({
  name: 'r3-out-vtk',
  description: 'Writes volumes as a VTK text file for ParaView, read through the current 3D region.',
  flags: {
    p: 'values belong to points at the centres, not to cells',
    s: 'stretch the levels between the rasters bottom= and top=',
    m: 'read the volumes through the 3D mask',
    o: 'zscale moves the origin too',
    c: "subtract the centre of the default region (or else of this one), for OpenGL's precision",
    l: 'in latitude-longitude, do not turn heights from metres into degrees',
  },
  options: {
    input: { description: 'the volumes', parse: names },
    output: { description: 'the VTK file; by default stdout' },
    null: { description: 'the value that stands for null', parse: number, default: '-99999.99' },
    top: { description: 'with -s, the upper surface' },
    bottom: { description: 'with -s, the lower surface' },
    rgbmaps: { description: 'three volumes of red, green and blue, from 0 to 255', parse: names },
    vectormaps: { description: 'three volumes of the x, y and z of vectors', parse: names },
    zscale: { description: 'multiply heights by this', parse: number, default: '1', oldName: 'elevscale' },
    precision: { description: 'decimals', parse: between(0, 20, integer), default: '12', oldName: 'dp' },
  },
  examples: [
    'r3-out-vtk input=density output=density.vtk',
    'r3-out-vtk -s input=soil top=surface bottom=bedrock output=soil.vtk',
  ],
  run: (call) =>
    withMaps(call.run, async (maps) => {
      const { options, flags } = call;
      const { input = [], rgbmaps = [], vectormaps = [], top, bottom } = options;
      const refuse = (problem: string): never => {
        throw new PointbinError('BAD_OPTION', problem);
      };
      if (input.length + rgbmaps.length + vectormaps.length === 0) refuse('give input=, rgbmaps= or vectormaps=');
      if ([rgbmaps, vectormaps].some(({ length }) => length !== 0 && length !== 3))
        refuse('rgbmaps= and vectormaps= take three volumes');
      const volumes = await maps.volumes(
        [...input, ...rgbmaps, ...vectormaps],
        await findCurrentRegion(options.region),
        flags.m,
      );
      const { region, crs } = volumes[0];
      const grid = { ...UNIT_REGION, crs, region2d: region };
      const surfaces = flags.s ? [bottom, top].map((name) => name ?? refuse('-s needs top= and bottom=')) : [];
      const [lower, upper] = await maps.throughRegion(surfaces, grid);
      if (!flags.s) warnUnused(call, ['top', 'bottom'], 'without -s');
      const standard = await defaultRegion();
      const { west, east, south, north } = standard === UNIT_REGION ? region : standard.region2d;
      const areAlike = new Set(input.map((name) => basename(name))).size < input.length;
      const content = {
        scalars: new Map(input.map((name, at) => [areAlike ? name : basename(name), volumes[at]])),
        colours: options.rgbmaps && volumes.slice(input.length, input.length + 3),
        vectors: options.vectormaps && volumes.slice(-3),
        surfaces: flags.s ? ([lower, upper] as const) : undefined,
        offset: flags.c ? ([(west + east) / 2, (south + north) / 2] as const) : undefined,
        zscale: options.zscale / (isGeographic(crs) && !flags.l ? METRES_PER_DEGREE : 1),
        scalesOrigin: flags.o,
        asPoints: flags.p,
        decimals: options.precision,
        nullValue: options.null,
      };
      await writeText(call, options.output, vtkText(region, content, call.run), maps.paths);
    }),
});
