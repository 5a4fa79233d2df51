import { PointbinError } from '../../base/errors.ts';
import type { ParseValue } from '../../base/options/text.ts';
import { readVolumeText } from '../../voxel/ascii/read.ts';
import { textSource } from '../maps/text-source.ts';
import { checkMaps, writeMap } from '../maps/write-maps.ts';
import { findCurrentRegion } from '../region/current-region.ts';
import { defineGrassCommand } from '../syntax/command.ts';
import { between, integer, lookup } from '../syntax/syntax.ts';
import { withPrecision } from '../volumes/precision.ts';

const bits: ParseValue<number> = (text, option) =>
  /^(default|max)$/i.test(text) ? Infinity : between(0, 52, integer)(text, option);

const tileSize: ParseValue<{ cols: number; rows: number } | null> = (text, option) => {
  const [cols, rows] = (text.match(/^([1-9]\d*)x([1-9]\d*)x[1-9]\d*$/i) ?? []).slice(1).map(Number);
  if (text === 'default' || cols) return cols ? { cols, rows } : null;
  throw new PointbinError('BAD_OPTION', `${option} takes XxYxZ, such as 16x16x8, not "${text}"`);
};

export const command = defineGrassCommand({
  name: 'r3-in-ascii',
  description: "Makes a volume of a file in GRASS's 3D ASCII format, on the grid of its header.",
  flags: {},
  options: {
    input: { description: 'the text file, or - for stdin', required: true },
    output: { description: 'the volume to write', required: true },
    null_value: { description: 'the word that stands for null, or none', default: '*' },
    type: {
      description: 'the type of the voxels',
      parse: lookup({ default: 'float64', double: 'float64', float: 'float32' } as const),
      default: 'default',
    },
    precision: {
      description: 'the bits of the mantissa to keep, or max; fewer compress better',
      parse: bits,
      default: 'default',
    },
    compression: {
      description: 'zip is Deflate',
      parse: lookup({ default: true, zip: true, none: false }),
      default: 'default',
    },
    tiledimension: {
      description: "XxYxZ: X and Y, rounded up to multiples of 16, size the GeoTIFF's tiles",
      parse: tileSize,
      default: 'default',
    },
  },
  examples: [
    'r3-in-ascii input=model.asc output=model',
    'r3-out-ascii model | r3-in-ascii input=- output=copy type=float',
  ],
  async run(call) {
    const { input, output, type, null_value: nullWord, precision, compression, tiledimension, region } = call.options;
    await checkMaps(call, [output], true, [input]);
    const crs = (await findCurrentRegion(region))?.crs ?? null;
    const volume = await readVolumeText(...textSource(input), {
      ...call.run,
      type,
      nullValue: nullWord === 'none' ? '' : nullWord,
    });
    const storage = { isPlain: !compression, tile: tiledimension ?? undefined };
    await writeMap({ ...call, storage }, output, withPrecision({ ...volume, crs }, precision)).finally(() =>
      volume.close(),
    );
  },
});
