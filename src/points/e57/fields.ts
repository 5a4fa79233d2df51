// Which field of a scan gives which dimension.
import { AXES } from '../dimensions.ts';
import { RAW_INTENSITY } from '../scanner.ts';
import { CARTESIAN, type E57Scan, SPHERICAL, type Stream } from './scans.ts';

export interface Origin {
  readonly stream: Stream;
  /** Where this is not 0, the point has no such value. */
  readonly invalid?: Stream;
}

/** A field's dimensions, and the field that marks it invalid. Any other field is a dimension of its own name. */
const KNOWN: ReadonlyMap<string, readonly [dimensions: string[], invalid?: string]> = new Map([
  ['intensity', [['intensity', RAW_INTENSITY], 'isIntensityInvalid']],
  ['colorRed', [['red'], 'isColorInvalid']],
  ['colorGreen', [['green'], 'isColorInvalid']],
  ['colorBlue', [['blue'], 'isColorInvalid']],
  ['timeStamp', [['time_stamp'], 'isTimeStampInvalid']],
  ['returnIndex', [['return_number']]],
  ['returnCount', [['number_of_returns']]],
  ['rowIndex', [['row_index']]],
  ['columnIndex', [['column_index']]],
  ['normalX', [['normal_x']]],
  ['normalY', [['normal_y']]],
  ['normalZ', [['normal_z']]],
  ['classification', [['classification']]],
]);
const CONSUMED =
  /^(cartesian([XYZ]|InvalidState)|spherical(Range|Azimuth|Elevation|InvalidState)|is(Intensity|Color|TimeStamp)Invalid)$/;

function streamNamed({ streams }: E57Scan, name: string | undefined): Stream | undefined {
  return streams.find((stream) => stream.name === name);
}

/** The field that marks the records without a position. */
export function invalidState(scan: E57Scan): Stream | undefined {
  return streamNamed(scan, scan.isSpherical ? 'sphericalInvalidState' : 'cartesianInvalidState');
}

/** In a spherical scan, x, y and z come from the range, the azimuth and the elevation. */
export function originsOf(scan: E57Scan): Map<string, Origin> {
  const origins = new Map<string, Origin>();
  for (const [at, name] of (scan.isSpherical ? SPHERICAL : CARTESIAN).entries())
    origins.set(AXES[at], { stream: streamNamed(scan, name) as Stream });
  for (const stream of scan.streams.filter(({ name }) => !CONSUMED.test(name))) {
    // An extension's field has a prefix, as in nor:normalX.
    const bare = stream.name.replace(/^[^:]*:/, '');
    const [dimensions, invalid] = KNOWN.get(bare) ?? [[bare]];
    const isTaken = dimensions.some((dimension) => origins.has(dimension));
    for (const dimension of isTaken ? [`${bare}_${stream.index + 1}`] : dimensions)
      origins.set(dimension, { stream, invalid: streamNamed(scan, invalid) });
  }
  return origins;
}
