import { formatCount } from '../../base/format.ts';
import { describeCrs } from '../../crs/resolve.ts';
import type { Raster } from '../../raster/raster.ts';
import { type ReducedShape, sizeOf } from './blocks.ts';
import { type Ground, groundOf } from './ground.ts';
import type { BandKind } from './style.ts';

/** Statistics whose result is in the units of what was binned, and so a height if that was z. */
const TYPICAL_VALUE = /^(min|max|mean|median|mode|percentile|trimmean|idw|top|tin|pitfree|p[\d.]+)$/;
/** Statistics that do not depend on which dimension was binned. */
const OF_POINTS = /^(n|density|proportional_n|ev\d|linearity|planarity|sphericity|(cover|above)-?[\d.]+)$/;
/** What other programs call a surface, or call a band that has no name. */
const SURFACE = /(^|[^a-z])(z|dem|dtm|dsm|chm|elev|elevation|height|altitude)($|[^a-z])|^(band[ _]?\d*)?$/;
const DIFFERENCE = /(^|[^a-z])(diff|differences?|change|dz|dod|cutfill)($|[^a-z])/;
const CLASS = /^class(ification|es)?(_(mode|min|max|median|top))?$/;

/** Told from the band's name, and from the dimension that was binned if the raster records it. */
export function bandKind(raster: Raster, band: number): BandKind {
  const name = raster.bands[band].name.toLowerCase();
  const dimension = raster.metadata.dimension?.toLowerCase() ?? 'z';
  const full = TYPICAL_VALUE.test(name) ? `${dimension}_${name}` : name;
  const areCodes = Object.keys(raster.bands[band].labels ?? {}).some((key) => /^-?\d+$/.test(key));
  if (CLASS.test(full) || areCodes) return 'classes';
  if (DIFFERENCE.test(name)) return 'difference';
  const isSpread = /_(range|sum|stddev|variance|coeff_var|skewness|kurtosis|iqr|mad|n)$/.test(full);
  return SURFACE.test(full) && !isSpread && !raster.isVolume ? 'elevation' : 'quantity';
}

export function bandLabel(raster: Raster, band: number): string {
  const { name, unit } = raster.bands[band];
  const { dimension } = raster.metadata;
  if (name === '') return `band ${band + 1}`;
  const label = dimension && !OF_POINTS.test(name) && !name.includes('_') ? `${name} of ${dimension}` : name;
  return unit ? `${label} (${unit})` : label;
}

export function groundOfRaster({ crs, region }: Raster): Ground {
  return groundOf(crs?.unit, (region.north + region.south) / 2);
}

function describeShape({ cols, rows, levels }: ReducedShape, isVolume: boolean): string {
  return (isVolume ? [cols, rows, levels] : [cols, rows]).map(formatCount).join(' × ');
}

/** "200 × 200 cells of 1 m · EPSG:32617 …" */
export function describeGrid(raster: Raster): string {
  const { region, crs, isVolume } = raster;
  const [x, y, z] = [region.xresolution, region.yresolution, region.zresolution].map((size) =>
    Number(size.toPrecision(6)),
  );
  const unit = crs?.unit === 'degree' ? '°' : ` ${groundOfRaster(raster).unit}`.trimEnd();
  const size = `${x === y && !isVolume ? x : `${x} × ${y}`}${unit}${isVolume ? `, ${z} high` : ''}`;
  const cells = `${describeShape(region, isVolume)} ${isVolume ? 'voxels' : 'cells'} of ${size}`;
  return crs ? `${cells} · ${describeCrs(crs)}` : cells;
}

/** What a reader must know of a reduced picture: one sentence, or none if nothing was reduced. */
export function describeReduction({ isVolume }: Raster, block: ReducedShape, kinds: readonly BandKind[]): string[] {
  if (sizeOf(block) === 1) return [];
  const merges = new Set(kinds.map((kind) => (kind === 'classes' ? 'majority class' : 'mean')));
  const cells = `${describeShape(block, isVolume)} ${isVolume ? 'voxels' : 'cells'}`;
  return [`Reduced: each value shown is the ${[...merges].join(' or ')} of ${cells}.`];
}
