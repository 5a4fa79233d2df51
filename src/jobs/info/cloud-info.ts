import type { Warn } from '../../base/errors.ts';
import { formatNumber } from '../../base/format.ts';
import type { Run } from '../../base/run.ts';
import { suggestResolution } from '../../binning/resolution.ts';
import type { Crs } from '../../crs/crs.ts';
import { type CloudOptions, withCloud } from '../../points/cloud.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import { AXES, inStandardOrder } from '../../points/dimensions.ts';
import type { PointInputs } from '../../points/inputs/expand.ts';
import { isLasSource } from '../../points/las/source.ts';
import { type Scan, type ScanRequest, scanCloud } from '../../points/scan.ts';
import type { PointSource, Triple } from '../../points/source.ts';
import { type Box, isEmptyBox } from '../../region/box.ts';
import { isSeenWhole } from './completeness.ts';
import { type Occupied, OccupiedCells } from './footprint.ts';
import { type PercentValues, QuantileFinder } from './quantiles.ts';

export interface CloudInfoOptions extends Omit<CloudOptions, 'crs'> {
  /** Read the points. That is also done for a format whose header has no count or bounds. */
  scan?: boolean;
  /** Describe all the clouds as one. */
  total?: boolean;
}

export interface CloudInfo {
  readonly kind: 'points';
  readonly name: string;
  readonly format: string;
  readonly version: string | null;
  /** After a scan, these three are of the points; before, what the header claims. */
  readonly count: number;
  readonly min: Triple | null;
  readonly max: Triple | null;
  readonly crs: Crs | null;
  readonly dimensions: readonly string[];
  /** Points per unit area of the bounds, and the distance between them if they were even. */
  readonly density: number | null;
  readonly spacing: number | null;
  readonly suggestedResolution: number | null;
  /** Of LAS, LAZ and COPC. */
  readonly las?: {
    readonly pointFormat: number;
    readonly recordLength: number;
    readonly scale: Triple;
    readonly offset: Triple;
    readonly software: string;
  };
  readonly vlrs: readonly {
    readonly userId: string;
    readonly recordId: number;
    readonly description: string;
    readonly bytes: number;
  }[];
  /** After a scan: each dimension's least and greatest value, and the points of each class and return number. */
  readonly ranges?: Readonly<Record<string, readonly [number, number] | null>>;
  readonly classes?: Readonly<Record<number, number>>;
  readonly returnNumbers?: Readonly<Record<number, number>>;
  /** With `scan`: each dimension's value at 1, 5, 25, 50, 75, 95 and 99 percent, and the ground that has points. */
  readonly quantiles?: Readonly<Record<string, PercentValues | null>>;
  readonly occupied?: Occupied | null;
}

type HeaderFacts = Pick<CloudInfo, 'format' | 'version' | 'dimensions' | 'las' | 'vlrs'>;

function extentFacts(
  count: number,
  bounds: Box | null,
): Pick<CloudInfo, 'count' | 'min' | 'max' | 'density' | 'spacing' | 'suggestedResolution'> {
  if (!bounds || isEmptyBox(bounds))
    return { count, min: null, max: null, density: null, spacing: null, suggestedResolution: null };
  const { min, max } = bounds;
  const area = (max[0] - min[0]) * (max[1] - min[1]);
  const density = area > 0 ? count / area : null;
  return {
    count,
    min,
    max,
    density,
    spacing: density && density ** -0.5,
    suggestedResolution: suggestResolution(count, bounds),
  };
}

function lasFacts(source: PointSource): Pick<CloudInfo, 'las' | 'vlrs'> {
  if (!isLasSource(source)) return { vlrs: [] };
  const { pointFormat, recordLength, scale, offset, software, vlrs, evlrs } = source.las;
  const records = [...vlrs.map((vlr) => ({ ...vlr, length: vlr.data.length })), ...evlrs];
  return {
    las: { pointFormat, recordLength, scale, offset, software },
    vlrs: records.map(({ userId, recordId, description, length }) => ({
      userId,
      recordId,
      description,
      bytes: length,
    })),
  };
}

function scanFacts({ ranges, histograms }: Scan): Pick<CloudInfo, 'ranges' | 'classes' | 'returnNumbers'> {
  return {
    ranges: Object.fromEntries(
      Object.entries(ranges).map(([name, range]) => [name, range[0] <= range[1] ? range : null]),
    ),
    classes: Object.fromEntries(histograms.classification),
    returnNumbers: Object.fromEntries(histograms.return_number),
  };
}

/** What the members' headers have in common, and whether each is seen to hold its points. */
async function survey(cloud: Cloud): Promise<{ facts: HeaderFacts; isWhole: boolean }> {
  const all: HeaderFacts[] = [];
  let isWhole = true;
  for (const member of cloud.members) {
    try {
      const source = await member.open();
      const { format, version, dimensions } = source.header;
      all.push({ format, version, dimensions, ...lasFacts(source) });
      isWhole = (await isSeenWhole(source).finally(() => source.close())) && isWhole;
    } catch (error) {
      cloud.forgive(error, member.name);
      isWhole = false;
    }
  }
  if (all.length === 1) return { facts: all[0], isWhole };
  const each = (key: 'format' | 'version'): string => [...new Set(all.flatMap((facts) => facts[key] ?? []))].join(', ');
  const dimensions = inStandardOrder(all.flatMap((facts) => facts.dimensions));
  return { facts: { format: each('format'), version: each('version') || null, dimensions, vlrs: [] }, isWhole };
}

/** Other programs pick tiles by their headers, so points outside a header's bounds are lost to them. */
function checkClaims({ name, bounds, members }: Cloud, scan: Scan, { las }: HeaderFacts, warn: Warn): void {
  if (!bounds || members.length > 1 || isEmptyBox(scan.bounds)) return;
  const axis = [0, 1, 2].find((at) => {
    const slack =
      Math.abs(las?.scale[at] ?? 0) +
      1e-6 * Math.max(Math.abs(bounds.min[at]), Math.abs(bounds.max[at]), 1) * Number(!las);
    return scan.bounds.min[at] < bounds.min[at] - slack || scan.bounds.max[at] > bounds.max[at] + slack;
  });
  if (axis === undefined) return;
  const claim = `${formatNumber(bounds.min[axis])} to ${formatNumber(bounds.max[axis])}`;
  warn(
    `${name}: some points lie outside the header's range of ${AXES[axis]}, ${claim}; converting the file corrects it`,
  );
}

/** With `isThorough`, it also finds what a header could never say. */
async function readPoints(
  cloud: Cloud,
  dimensions: readonly string[],
  isThorough: boolean,
  run: Run,
): Promise<Scan & { spread?: Pick<CloudInfo, 'quantiles' | 'occupied'> }> {
  const request = { optional: dimensions, histograms: ['classification', 'return_number'] };
  if (!isThorough) return scanCloud(cloud, request, run);
  const quantiles = new QuantileFinder([...new Set([...AXES, ...dimensions])], run.memory);
  const footprint = new OccupiedCells();
  const onPart: ScanRequest['onPart'] = ({ columns, ranges }) => {
    footprint.add(columns[0], columns[1]);
    for (const [at, values] of columns.entries()) quantiles.add(at, values, ranges[at]);
  };
  const scan = await scanCloud(cloud, { ...request, onPart }, run);
  return { ...scan, spread: { occupied: footprint.finish(), quantiles: await quantiles.finish(cloud, run) } };
}

/** Describes all of `inputs` as one cloud. */
export function describeCloud(inputs: PointInputs, options: CloudInfoOptions, run: Run): Promise<CloudInfo> {
  return withCloud(inputs, { ...options, reread: options.scan }, run, async (cloud) => {
    const { facts, isWhole } = await survey(cloud);
    const { format, version, dimensions, ...las } = facts;
    const needsScan = options.scan || !isWhole || cloud.count === null || cloud.bounds === null;
    const scan = needsScan ? await readPoints(cloud, dimensions, options.scan === true, run) : undefined;
    if (scan) checkClaims(cloud, scan, facts, run.warn);
    const extent = scan ? extentFacts(scan.count, scan.bounds) : extentFacts(cloud.count as number, cloud.bounds);
    return {
      kind: 'points',
      name: cloud.name,
      format,
      version,
      ...extent,
      crs: cloud.crs,
      dimensions,
      ...las,
      ...(scan && scanFacts(scan)),
      ...scan?.spread,
    };
  });
}
