// Where on the globe a cloud is: its UTM zone, and the range of longitudes that keeps it in one piece.
import { PointbinError } from '../base/errors.ts';
import type { Run } from '../base/run.ts';
import type { Crs } from '../crs/crs.ts';
import { toCrs } from '../crs/parse.ts';
import { type Box, isEmptyBox } from '../region/box.ts';
import type { Cloud } from './cloud-types.ts';
import { scanCloud } from './scan.ts';

/** In degrees from the middle of the data. There, UTM stretches lengths by over a hundredth. */
const FAR_FROM_ZONE = 9;

const widthOf = ({ min, max }: Box): number => max[0] - min[0];

/** A cloud in degrees, with longitudes from 0 to 360 if it lies astride the antimeridian; and its extent then. */
export async function inOnePiece(cloud: Cloud, bounds: Box, run: Run): Promise<{ cloud: Cloud; bounds: Box }> {
  if (widthOf(bounds) <= 180 || bounds.min[0] >= 0) return { cloud, bounds };
  const turned = await cloud.withLongitudesFrom(0);
  const measured = (await scanCloud(turned, {}, run)).bounds;
  return widthOf(measured) < 180 ? { cloud: turned, bounds: measured } : { cloud, bounds };
}

/** The cloud with its longitudes counted as those of some bounds are, if it is in degrees and either goes beyond 180. */
export async function facingBounds(cloud: Cloud, bounds: readonly number[] | undefined): Promise<Cloud> {
  if (!bounds || cloud.crs?.unit !== 'degree') return cloud;
  const [west, east] = [bounds[0], bounds[bounds.length / 2]];
  // Bounds such as -1e9 to 1e9 only mean "anywhere".
  if (!(west >= -360 && east <= 540 && east - west <= 360)) return cloud;
  const isTurned = west < -180 || east > 180 || (west < 0 && cloud.bounds !== null && cloud.bounds.max[0] > 180);
  const westmost = Math.min(west, Math.round((west + east) / 2 - 180));
  return isTurned ? cloud.withLongitudesFrom(westmost) : cloud;
}

/** WGS 84 / UTM at the centre of a cloud in degrees; or beyond the zones, the polar system that completes them. */
export async function utmOf(cloud: Cloud, run: Run): Promise<Crs> {
  const extent = cloud.bounds ?? (await scanCloud(cloud, {}, run)).bounds;
  if (isEmptyBox(extent)) {
    throw new PointbinError('NO_POINTS', `${cloud.name}: has no points to pick a UTM zone by; give \`crs\` as a code`);
  }
  const { bounds } = await inOnePiece(cloud, extent, run);
  const [longitude, latitude] = [0, 1].map((axis) => (bounds.min[axis] + bounds.max[axis]) / 2);
  if (latitude > 84 || latitude < -80) return toCrs(latitude > 0 ? 5041 : 5042);
  if ((widthOf(bounds) / 2) * Math.cos((latitude * Math.PI) / 180) > FAR_FROM_ZONE) {
    const width = Math.round(widthOf(bounds));
    run.warn(`${cloud.name}: spans ${width} degrees of longitude, which one UTM zone distorts; give another \`crs\``);
  }
  return toCrs((latitude < 0 ? 32701 : 32601) + (Math.floor((longitude + 540) / 6) % 60));
}
