// What the names of binned bands say of them.
import type { Run } from '../../base/run.ts';
import { bandKind } from '../../picture/look/captions.ts';
import { classColour, className, LAST_ASPRS_CLASS } from '../../picture/look/classes.ts';
import { hexColor, type Legend } from '../../raster/legend/legend.ts';
import { CHANNELS, type Raster } from '../../raster/raster.ts';
import { rasterWith } from '../../raster/raster-with.ts';
import { rangeOfBands } from '../../raster/scan.ts';
import { withByteColours } from '../../raster/true-colour.ts';

const LAST_CLASS = 255;

/** A GIS lists every entry, so they end at the highest class that there is. */
function asprsLegend(highest: number): Legend {
  const codes = Array.from({ length: Math.max(highest, LAST_ASPRS_CLASS) + 1 }, (_, code) => code);
  return {
    labels: Object.fromEntries(codes.map((code) => [code, className(code)])),
    colors: codes.map((value) => ({ value, color: hexColor([16, 8, 0].map((shift) => classColour(value) >> shift)) })),
  };
}

/**
 * Makes a colour image of the bands of `rgb`, and gives the ASPRS names to a mode of classes. Both depend on the whole
 * grid, so a share leaves them to the merge.
 */
export async function withNamedBands(raster: Raster, run: Run): Promise<Raster> {
  const bands = [...raster.bands];
  for (const [at, band] of bands.entries()) {
    // A median or a filled cell may lie between two classes.
    if (!/(^|_)mode$/i.test(band.name) || bandKind(raster, at) !== 'classes') continue;
    const [, highest] = await rangeOfBands(raster, [at], run);
    if (highest <= LAST_CLASS) bands[at] = { ...band, ...asprsLegend(highest) };
  }
  const named = rasterWith(raster, { bands });
  const rgb = CHANNELS.slice(0, 3).map((channel) => bands.findIndex(({ name }) => name === channel));
  return rgb.includes(-1) ? named : withByteColours(named, rgb, run);
}
