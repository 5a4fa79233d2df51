import { PointbinError } from '../../base/errors.ts';
import type { Crs } from '../../crs/crs.ts';
import { describeCrs } from '../../crs/resolve.ts';
import { requireSameCrs } from '../../points/cloud-crs.ts';
import { type GrassProjection, isLatLon, PROJ } from '../../region/file/grass-region.ts';
import { describeProjection, projectionOf } from '../../region/file/projection.ts';

/** A region file that GRASS wrote names no CRS, but tells degrees from lengths, and one UTM zone from another. */
function contradicts(own: GrassProjection, region: GrassProjection): boolean {
  if (own.proj === PROJ.xy || region.proj === PROJ.xy) return false;
  const areUtm = own.proj === PROJ.utm && region.proj === PROJ.utm;
  return isLatLon(own) !== isLatLon(region) || (areUtm && Math.abs(own.zone) !== Math.abs(region.zone));
}

/** Refuses a map or a cloud that is not in the region's CRS, as far as both are known. */
export function requireRegionCrs(
  placed: { readonly name: string; readonly crs: Crs | null },
  region: GrassProjection | undefined,
  remedy: string,
): void {
  if (!region || !placed.crs) return;
  requireSameCrs(placed, { name: 'the region', crs: region.crs }, remedy);
  if (region.crs || !contradicts(projectionOf(placed.crs), region)) return;
  const kind = region.proj === PROJ.other ? 'a projection' : describeProjection(region).name;
  const theirs = `${kind}${region.proj === PROJ.utm ? ` zone ${region.zone}` : ''}`;
  throw new PointbinError(
    'CRS',
    `${placed.name} is in ${describeCrs(placed.crs)}, but the region is in ${theirs}; ${remedy}`,
  );
}
