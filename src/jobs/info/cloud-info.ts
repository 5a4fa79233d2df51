import type { Run } from '../../base/run.ts';
import { suggestResolution } from '../../binning/resolution.ts';
import type { Crs } from '../../crs/crs.ts';
import { type CloudOptions, withCloud } from '../../points/cloud.ts';
import { isLasSource } from '../../points/las/source.ts';
import { type Scan, scanCloud } from '../../points/scan.ts';
import type { PointInput, PointSource, Triple } from '../../points/source.ts';
import { type Box, isEmptyBox } from '../../region/box.ts';

export interface CloudInfoOptions extends Omit<CloudOptions, 'crs'> {
  /** Read the points. That is also done for a format whose header has no count or bounds. */
  scan?: boolean;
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
}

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

export function describeCloud(input: PointInput, options: CloudInfoOptions, run: Run): Promise<CloudInfo> {
  return withCloud(input, options, run, async (cloud) => {
    const source = await cloud.members[0].open();
    const { format, version, dimensions } = source.header;
    const needsScan = options.scan || cloud.count === null || cloud.bounds === null;
    const scan = needsScan
      ? await scanCloud(cloud, { dimensions, histograms: ['classification', 'return_number'] }, run)
      : undefined;
    const extent = scan ? extentFacts(scan.count, scan.bounds) : extentFacts(cloud.count as number, cloud.bounds);
    return {
      kind: 'points',
      name: cloud.name,
      format,
      version,
      ...extent,
      crs: cloud.crs,
      dimensions,
      ...lasFacts(source),
      ...(scan && scanFacts(scan)),
    };
  });
}
