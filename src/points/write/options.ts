import { type Checked, flag, type OptionType, option } from '../../base/options/table.ts';
import { list, number } from '../../base/options/text.ts';
import { manyOf, oneOf, POSITIVE, readLater, repeated, TEXT } from '../../base/options/types.ts';
import { OVERWRITE_OPTIONS } from '../../base/output-file.ts';
import { PLY_OPTIONS } from '../ply/options.ts';

export const POINT_FORMATS = [
  'las',
  'laz',
  'copc',
  'ept',
  'spoc',
  'zpoc',
  'csv',
  'xyz',
  'geojson',
  'npy',
  'ply',
  'parquet',
] as const;

export type PointFormat = (typeof POINT_FORMATS)[number];

const ENDINGS: Readonly<Partial<Record<PointFormat, string>>> = { copc: '.copc.laz', ept: 'FOLDER/ept.json' };

export const POINT_ENDINGS = POINT_FORMATS.map((name) => ENDINGS[name] ?? `.${name}`).join(', ');

/** A step for one extra dimension or, without a name, for all that a job computes. */
export interface ExtraScale {
  readonly name?: string;
  readonly step: number;
}

/** As in 0.01 or "height_above_ground=0.01,normal_z=0.001". */
const STEPS: OptionType<number | string, ExtraScale[]> = {
  check(given, key) {
    if (typeof given === 'number') return [{ step: POSITIVE.check(given, key) }];
    return list(TEXT.check(given, key), `\`${key}\``).map((item) => {
      const split = item.lastIndexOf('=');
      const step = POSITIVE.check(number(item.slice(split + 1).trim(), `\`${key}\``), key);
      return split < 0 ? { step } : { name: item.slice(0, split).trim(), step };
    });
  },
};

export const FORMAT_OPTIONS = {
  format: option('NAME', oneOf(POINT_FORMATS), 'one of those, whatever the extension (default for stdout: csv)'),
  fields: option('A,B', manyOf(TEXT), 'the dimensions to write, in order (default: all that the format holds)'),
  lasVersion: option('V', oneOf(['1.2', '1.4']), "1.2 or 1.4 (default: the input's, or else 1.4)"),
  pointFormat: option('N', readLater<number>(number), 'of LAS: 0 to 10 (default: the least that holds everything)'),
  scale: option('STEP', POSITIVE, 'of LAS coordinates (default: one that loses nothing)'),
  extraScale: option(
    'STEP',
    repeated(STEPS),
    'store the added dimensions in LAS as integers of this step; NAME=STEP for one (default: as floats)',
  ),
  fixedChunks: flag('give all chunks of a merged LAZ one size, though they must then be encoded again'),
  eptType: option('TYPE', oneOf(['laszip', 'binary', 'zstandard']), 'of EPT: laszip (default), binary or zstandard'),
  ...PLY_OPTIONS,
  ...OVERWRITE_OPTIONS,
  append: flag('add to a LAS, LAZ, SPOC or EPT that exists', { excludes: ['overwrite'] }),
};

export type FormatOptions = Checked<typeof FORMAT_OPTIONS>;
