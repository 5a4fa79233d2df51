import { badOption } from '../../base/errors.ts';
import { flag, type Given, group, type OptionType, option } from '../../base/options/table.ts';
import { OVERWRITE_OPTIONS } from '../../base/output-file.ts';
import { PICTURE_OPTIONS } from '../../picture/options.ts';
import type { GeoTiffOptions } from '../../raster/geotiff/write.ts';
import { parseLooseNumber } from '../../raster/meaning.ts';

/** Any number, or NaN. */
const NODATA: OptionType<number, number> = {
  parse: (text) => parseLooseNumber(text) ?? text,
  check(given, name) {
    if (typeof given === 'number') return given;
    throw badOption(`\`${name}\` must be a number or nan, not "${given}"`);
  },
};

export const RASTER_OUTPUT_OPTIONS = {
  ...group('Output', {
    cog: flag('write a Cloud Optimized GeoTIFF, with overviews'),
    nodata: option('V', NODATA, 'the value to write for null'),
    ...OVERWRITE_OPTIONS,
  }),
  ...PICTURE_OPTIONS,
};

export interface RasterOutputOptions extends Given<typeof RASTER_OUTPUT_OPTIONS> {
  /** @internal */
  storage?: GeoTiffOptions['storage'];
  /** @internal For rasters that are computed together: write several at a time. */
  isSideBySide?: boolean;
}
