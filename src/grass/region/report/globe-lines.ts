// What g.region prints of a region in longitude and latitude.
import type { Warn } from '../../../base/errors.ts';
import { formatF } from '../../../base/printf.ts';
import { WGS84_CODE } from '../../../crs/datums.ts';
import { createReprojector, type Reprojection } from '../../../crs/moving/reprojector.ts';
import { planReprojection, planUnprojection } from '../../../crs/reproject.ts';
import { definitionOf, isPlaced } from '../../../crs/resolve.ts';
import { flatBox } from '../../../region/box.ts';
import { formatDegrees } from '../../../region/file/coordinates.ts';
import { type GrassRegion, isLatLon } from '../../../region/file/grass-region.ts';
import { reprojectBox } from '../../../region/reproject-box.ts';
import { numberLine, type ReportLine } from './line.ts';

type Point = readonly [number, number];

const NOT_PLACED = 'the region has no CRS, so it has no longitude or latitude; set one with crs=';

/** To the longitude and latitude of the region's own datum. */
function unprojection({ crs }: GrassRegion): Reprojection | undefined {
  return crs && definitionOf(crs).datum ? planUnprojection(crs) : undefined;
}

async function move(points: readonly Point[], reprojection: Reprojection): Promise<Point[]> {
  const [x, y] = [0, 1].map((axis) => Float64Array.from(points, (point) => point[axis]));
  (await createReprojector(reprojection))(x, y, points.length);
  return points.map((_, at) => [x[at], y[at]]);
}

function angleLine(key: string, label: string, value: number): ReportLine {
  const text = formatDegrees(value, label.includes('longitude') ? 'easting' : 'northing');
  return numberLine(key, value, formatF(value, 8), [`${label}:`, text]);
}

export async function cornerLines(region: GrassRegion, warn: Warn): Promise<ReportLine[]> {
  const reprojection = unprojection(region);
  if (!reprojection) warn(NOT_PLACED);
  if (!reprojection) return [];
  const { north, south, east, west } = region.region2d;
  const names = ['north-west', 'north-east', 'south-east', 'south-west'];
  const points: Point[] = [
    [west, north],
    [east, north],
    [east, south],
    [west, south],
    [(west + east) / 2, (south + north) / 2],
  ];
  const moved = await move(points, reprojection);
  const corners = names.flatMap((name, at): ReportLine[] => {
    const [long, lat] = moved[at];
    const key = name[0] + name[6];
    const text = `long: ${formatDegrees(long, 'easting')} lat: ${formatDegrees(lat, 'northing')}`;
    return [
      numberLine(`${key}_long`, long, formatF(long, 8), [`${name} corner:`, text]),
      numberLine(`${key}_lat`, lat, formatF(lat, 8)),
    ];
  });
  const [long, lat] = moved[4];
  return [
    ...corners,
    angleLine('center_long', 'center longitude', long),
    angleLine('center_lat', 'center latitude', lat),
  ];
}

/** The angle from true north to grid north at the centre, clockwise. */
export async function convergenceLine(region: GrassRegion): Promise<ReportLine> {
  const reprojection = unprojection(region);
  let angle = isLatLon(region) ? 0 : Number.NaN;
  if (reprojection && !isLatLon(region)) {
    const { north, south, east, west } = region.region2d;
    const [[long, lat]] = await move([[(west + east) / 2, (south + north) / 2]], reprojection);
    const step = 1e-3;
    const [below, above] = await move(
      [
        [long, lat - step],
        [long, lat + step],
      ],
      { from: reprojection.to, to: reprojection.from },
    );
    angle = Number(((Math.atan2(below[0] - above[0], above[1] - below[1]) * 180) / Math.PI).toFixed(7)) + 0;
  }
  return numberLine('converge_angle', angle, formatF(angle), ['convergence angle:', formatF(angle)]);
}

export async function wgs84BoxLines(region: GrassRegion, warn: Warn): Promise<ReportLine[]> {
  const { north, south, east, west } = region.region2d;
  let box = flatBox(west, south, east, north);
  if (region.crs && isPlaced(region.crs)) {
    box = await reprojectBox(box, planReprojection(region.crs, { epsg: WGS84_CODE, unit: 'degree' }, warn), warn);
  } else if (!isLatLon(region)) {
    warn(NOT_PLACED);
    return [];
  }
  const { min, max } = box;
  return [
    angleLine('ll_n', 'north latitude', max[1]),
    angleLine('ll_s', 'south latitude', min[1]),
    angleLine('ll_w', 'west longitude', min[0]),
    angleLine('ll_e', 'east longitude', max[0]),
    angleLine('ll_clon', 'center longitude', (min[0] + max[0]) / 2),
    angleLine('ll_clat', 'center latitude', (min[1] + max[1]) / 2),
  ];
}
