import type { Warn } from '../../../base/errors.ts';
import { type GrassRegion, isLatLon } from '../../../region/file/grass-region.ts';
import { describeProjection } from '../../../region/file/projection.ts';
import { centreLines, countLine, extentLines, gmtLine, gridLines, wmsLine } from './grid-lines.ts';
import type { ReportLine } from './line.ts';

/** What to print of a region: g.region's flags. */
export interface ReportOptions {
  readonly format: 'plain' | 'shell' | 'json';
  /** In the shell format, all on one line. */
  readonly flat?: boolean;
  readonly grid?: boolean;
  readonly with3d?: boolean;
  readonly inMetres?: boolean;
  readonly corners?: boolean;
  readonly extent?: boolean;
  readonly centre?: boolean;
  readonly gmt?: boolean;
  readonly wms?: boolean;
  readonly convergence?: boolean;
  readonly wgs84Box?: boolean;
}

function labelWidth({ extent, corners, convergence, centre, wgs84Box }: ReportOptions): number {
  if (extent) return 19;
  if (corners || convergence) return 18;
  if (wgs84Box) return 17;
  return centre ? 16 : 11;
}

function headLines(region: GrassRegion, { inMetres, with3d = false }: ReportOptions): ReportLine[][] {
  const described = describeProjection(region);
  const named = (name: string, text?: string): ReportLine[] =>
    text ? [{ plain: [`${name}:`, text], json: [name, text] }] : [];
  const projection: ReportLine[] = [
    { ...countLine('projection', region.proj), plain: ['projection:', `${region.proj} (${described.name})`] },
    countLine('zone', region.zone),
    ...named('datum', described.datum),
    ...named('ellipsoid', described.ellipsoidName),
    ...(described.crs ? [{ json: ['crs', described.crs] } as const] : []),
  ];
  return [projection, gridLines(region, with3d, inMetres ? described.ellipsoid : undefined)];
}

async function detailLines(region: GrassRegion, options: ReportOptions, warn: Warn): Promise<ReportLine[]> {
  const globe = (): Promise<typeof import('./globe-lines.ts')> => import('./globe-lines.ts');
  const lines: ReportLine[] = [];
  if (options.corners && isLatLon(region)) warn('the region is in latitude-longitude already; use -p in place of -l');
  else if (options.corners) {
    const corners = await (await globe()).cornerLines(region, warn);
    const counts = [countLine('rows', region.region2d.rows), countLine('cols', region.region2d.cols)];
    lines.push(...corners, ...(corners.length > 0 && !options.grid ? counts : []));
  }
  if (options.extent) lines.push(...extentLines(region));
  if (options.centre) lines.push(...centreLines(region));
  if (options.gmt) lines.push(gmtLine(region));
  if (options.wms) lines.push(wmsLine(region));
  if (options.convergence) lines.push(await (await globe()).convergenceLine(region));
  if (options.wgs84Box) lines.push(...(await (await globe()).wgs84BoxLines(region, warn)));
  return lines;
}

/** The text that g.region prints. */
export async function reportRegion(region: GrassRegion, options: ReportOptions, warn: Warn): Promise<string> {
  const [projection, grid] = options.grid ? headLines(region, options) : [[], []];
  const details = await detailLines(region, options, warn);
  const all = [...projection, ...grid, ...details];
  if (options.format === 'json') {
    return `${JSON.stringify(Object.fromEntries(all.flatMap(({ json }) => (json ? [json] : []))), null, 2)}\n`;
  }
  if (options.format === 'plain') {
    const width = labelWidth(options);
    return all.map(({ plain }) => (plain ? `${plain[0] && `${plain[0].padEnd(width)} `}${plain[1]}\n` : '')).join('');
  }
  const end = options.flat ? ' ' : '\n';
  const pairs = all.map(({ shell }) => (shell ? `${shell[0] && `${shell[0]}=`}${shell[1]}${end}` : '')).join('');
  return options.flat ? `${pairs}\n` : pairs;
}
