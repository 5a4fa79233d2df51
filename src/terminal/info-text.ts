import { formatCount, formatNumber } from '../base/format.ts';
import type { Crs } from '../crs/crs.ts';
import { definitionOf, describeCrs } from '../crs/resolve.ts';
import type { CloudInfo } from '../jobs/info/cloud-info.ts';
import type { Info } from '../jobs/info/describe.ts';
import type { GridInfo } from '../jobs/info/grid-info.ts';
import { type Total, totalOf } from '../jobs/info/total.ts';
import { printable } from './terminal.ts';

type Row = readonly [label: string, ...lines: (string | false | null | undefined)[]];

const MOST_VLRS_SHOWN = 20;

const span = (low: number, high: number): string => `${formatNumber(low)} to ${formatNumber(high)}`;
const rough = (value: number): string => String(Number(value.toPrecision(3)));

function crsRows(crs: Crs | null): Row[] {
  const heights = crs && definitionOf(crs).vertical?.unit?.name;
  return [
    ['CRS', describeCrs(crs)],
    ['units', crs?.unit && `${crs.unit}${heights && heights !== crs.unit ? `; heights in ${heights}` : ''}`],
  ];
}

function histogram(counts: Readonly<Record<number, number>> = {}): string[] {
  return Object.entries(counts).map(([value, count]) => `${value.padStart(3)}: ${formatCount(count)}`);
}

function cloudRows(info: CloudInfo): Row[] {
  const { format, version, las, min, max, density, spacing, suggestedResolution, vlrs, ranges = {} } = info;
  const records = vlrs
    .slice(0, MOST_VLRS_SHOWN)
    .map((vlr) => `${vlr.userId} ${vlr.recordId}, ${formatCount(vlr.bytes)} bytes  ${vlr.description}`);
  return [
    ['format', [format.toUpperCase(), version, las && `point format ${las.pointFormat}`].filter(Boolean).join(' ')],
    ['points', formatCount(info.count)],
    ...[...'xyz'].map((axis, at): Row => [axis, min && max && span(min[at], max[at])]),
    ...crsRows(info.crs),
    ['dimensions', info.dimensions.join(', ')],
    ['density', density !== null && `${rough(density)} points per square unit, ${rough(spacing as number)} apart`],
    ['suggested', suggestedResolution !== null && `--resolution ${suggestedResolution}`],
    ['VLRs', ...records, vlrs.length > MOST_VLRS_SHOWN && `and ${vlrs.length - MOST_VLRS_SHOWN} more`],
    ['ranges', ...Object.entries(ranges).map(([name, range]) => `${name}: ${range ? span(...range) : 'no values'}`)],
    ['classes', ...histogram(info.classes)],
    ['returns', ...histogram(info.returnNumbers)],
  ];
}

function totalRows({ files, count, crss, bounds }: Total): Row[] {
  return [
    ['files', formatCount(files)],
    ['points', formatCount(count)],
    ...[...'xyz'].map((axis, at): Row => [axis, bounds && span(bounds.min[at], bounds.max[at])]),
    ['CRS', ...crss.map(describeCrs)],
  ];
}

function gridRows({ kind, region, crs, bands, metadata }: GridInfo): Row[] {
  const axes = kind === 'volume' ? 3 : 2;
  const across = (...values: number[]): string => values.slice(0, axes).map(formatNumber).join(' x ');
  const figures = ({ count, min = 0, max = 0, mean = 0 }: GridInfo['bands'][number]): string =>
    count === undefined
      ? ''
      : `, ${formatCount(count)} not null${count > 0 ? `, ${span(min, max)}, mean ${formatNumber(mean)}` : ''}`;
  return [
    [
      kind,
      `${across(region.cols, region.rows, region.levels)} cells of ${across(region.xresolution, region.yresolution, region.zresolution)}`,
    ],
    ['x', span(region.west, region.east)],
    ['y', span(region.south, region.north)],
    ['z', axes === 3 && span(region.bottom, region.top)],
    ...crsRows(crs),
    ['bands', ...bands.map((band) => `${band.name}: ${band.type}${figures(band)}`)],
    ['share', metadata.share],
    ['made by', metadata.software, metadata.command],
  ];
}

export function infoText(infos: readonly Info[]): string {
  const rowText = ([label, ...lines]: Row): string[] =>
    lines
      .filter((line): line is string => Boolean(line))
      .map((line, at) => `  ${(at === 0 ? label : '').padEnd(12)}${printable(line).trimEnd()}\n`);
  const block = (title: string, rows: Row[]): string => `${printable(title)}\n${rows.flatMap(rowText).join('')}`;
  const clouds = infos.filter((info) => info.kind === 'points');
  return [
    ...infos.map((info) => block(info.name, info.kind === 'points' ? cloudRows(info) : gridRows(info))),
    ...(clouds.length > 1 ? [block('total', totalRows(totalOf(clouds)))] : []),
  ].join('\n');
}
