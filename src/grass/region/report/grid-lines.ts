// What g.region prints of a region in its own coordinates.
import { formatF, formatG } from '../../../base/printf.ts';
import { formatCoordinate, formatDegrees, type Measure } from '../../../region/file/coordinates.ts';
import { draftOf, type GrassRegion, isLatLon } from '../../../region/file/grass-region.ts';
import { type Ellipsoid, geodesicLength } from '../../../region/geodesic.ts';
import type { Region } from '../../../region/region.ts';
import { numberLine, type ReportLine } from './line.ts';

function forShell(value: number, latLon: boolean): string {
  return latLon ? formatG(value, 15) : formatCoordinate(value, 'length', false);
}

/** GRASS's 6 digits, unless they would lose some. */
function height(value: number): string {
  return formatG(value, Number(formatG(value)) === Number(formatG(value, 15)) ? 6 : 15);
}

export function countLine(key: string, count: number | bigint): ReportLine {
  return numberLine(key, Number(count), String(count), [`${key}:`, String(count)]);
}

/** The mean height and width of a cell in metres, from the lengths of the region's sides. */
function cellInMetres({ north, south, east, west, rows, cols }: Region, ellipsoid: Ellipsoid): [number, number] {
  const [top, bottom] = [Math.min(north, 90), Math.max(south, -90)];
  // Past half a turn the shortest line between the corners goes round the back, so one cell is measured instead.
  const [span, cells] = east - west > 180 ? [(east - west) / cols, 1] : [east - west, cols];
  const widths = geodesicLength(top, top, span, ellipsoid) + geodesicLength(bottom, bottom, span, ellipsoid);
  return [geodesicLength(top, bottom, 0, ellipsoid) / rows, widths / 2 / cells];
}

/** Edges, cell sizes and counts. With `ellipsoid`, the sizes of a latitude-longitude region are in metres. */
export function gridLines(region: GrassRegion, with3d: boolean, ellipsoid?: Ellipsoid): ReportLine[] {
  const { region2d, region3d } = region;
  const latLon = isLatLon(region);
  const draft = draftOf(region);
  const inMetres = latLon && ellipsoid;
  if (inMetres) [draft.nsres, draft.ewres] = cellInMetres(region2d, ellipsoid);
  if (inMetres) [draft.nsres3, draft.ewres3] = cellInMetres(region3d, ellipsoid);

  const line = (name: string, key: string, value: number, plain: string, shell: string): ReportLine => {
    return { plain: [`${name}:`, plain], shell: [key, shell], json: [name, value] };
  };
  const coordinate = (name: string, key: string, value: number, measure: Measure, inDegrees = latLon): ReportLine =>
    line(name, key, value, formatCoordinate(value, measure, inDegrees), forShell(value, inDegrees));
  const size = (key: `${'ns' | 'ew'}res${'' | '3'}`): ReportLine =>
    coordinate(key, key, draft[key], 'length', latLon && !inMetres);
  const cells = ({ rows, cols, levels }: Region): bigint => BigInt(rows) * BigInt(cols) * BigInt(levels);
  const in3d = (...lines: ReportLine[]): ReportLine[] => (with3d ? lines : []);
  return [
    coordinate('north', 'n', draft.n, 'northing'),
    coordinate('south', 's', draft.s, 'northing'),
    coordinate('west', 'w', draft.w, 'easting'),
    coordinate('east', 'e', draft.e, 'easting'),
    ...in3d(line('top', 't', draft.t, formatF(draft.t, 8), height(draft.t))),
    ...in3d(line('bottom', 'b', draft.b, formatF(draft.b, 8), height(draft.b))),
    size('nsres'),
    ...in3d(size('nsres3')),
    size('ewres'),
    ...in3d(size('ewres3'), line('tbres', 'tbres', draft.tbres, formatG(draft.tbres, 15), formatG(draft.tbres, 15))),
    countLine('rows', region2d.rows),
    ...in3d(countLine('rows3', region3d.rows)),
    countLine('cols', region2d.cols),
    ...in3d(countLine('cols3', region3d.cols), countLine('depths', region3d.levels)),
    countLine('cells', cells(region2d)),
    ...in3d(countLine('cells3', cells(region3d))),
  ];
}

function measureLine(key: string, label: string, value: number, measure: Measure, latLon: boolean): ReportLine {
  return numberLine(key, value, formatF(value), [label, latLon ? formatDegrees(value, measure) : formatF(value)]);
}

export function extentLines(region: GrassRegion): ReportLine[] {
  const { north, south, east, west } = region.region2d;
  return [
    measureLine('ns_extent', 'north-south extent:', north - south, 'northing', isLatLon(region)),
    measureLine('ew_extent', 'east-west extent:', east - west, 'easting', isLatLon(region)),
  ];
}

export function centreLines(region: GrassRegion): ReportLine[] {
  const { north, south, east, west } = region.region2d;
  const latLon = isLatLon(region);
  const lines = [
    measureLine('center_easting', 'center easting:', (west + east) / 2, 'easting', latLon),
    measureLine('center_northing', 'center northing:', (north + south) / 2, 'northing', latLon),
  ];
  if (!latLon) return lines;
  // In latitude-longitude, the plain format has other labels and the other order.
  return [
    { ...lines[0], plain: ['north-south center:', formatDegrees((north + south) / 2, 'northing')] },
    { ...lines[1], plain: ['east-west center:', formatDegrees((west + east) / 2, 'easting')] },
  ];
}

export function gmtLine(region: GrassRegion): ReportLine {
  const { north, south, east, west } = region.region2d;
  const latLon = isLatLon(region);
  const edges = [west, east, south, north];
  const plain = edges.map((edge, at) => formatCoordinate(edge, at < 2 ? 'easting' : 'northing', latLon)).join('/');
  const shell = edges.map((edge) => forShell(edge, latLon)).join('/');
  return { plain: ['', plain], shell: ['', shell], json: ['GMT', shell] };
}

export function wmsLine({ region2d }: GrassRegion): ReportLine {
  const { north, south, east, west } = region2d;
  const text = `bbox=${[west, south, east, north].map((edge) => formatG(edge, 15)).join(',')}`;
  return { plain: ['', text], shell: ['', text], json: ['WMS', text] };
}
