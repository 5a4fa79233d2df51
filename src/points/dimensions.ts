import { PointbinError } from '../base/errors.ts';

export const AXES: readonly string[] = ['x', 'y', 'z'];

/** The standard dimensions, in LAS order, with the other names that tools and files give them. */
const STANDARD_DIMENSIONS: Readonly<Record<string, readonly string[]>> = {
  x: [],
  y: [],
  z: [],
  intensity: [],
  return_number: ['return', 'number', 'return_num'],
  number_of_returns: ['returns', 'num_returns'],
  scan_direction: ['direction', 'scan_direction_flag'],
  edge_of_flight_line: ['edge'],
  classification: ['class'],
  synthetic: [],
  key_point: [],
  withheld: [],
  overlap: [],
  scanner_channel: ['scan_channel'],
  scan_angle: ['angle', 'scan_angle_rank'],
  user_data: [],
  point_source_id: ['source', 'pt_src_id', 'point_id'],
  gps_time: [],
  red: [],
  green: [],
  blue: [],
  nir: ['infrared'],
};

/** Case, spaces and punctuation do not tell dimensions apart: PointSourceId is point_source_id. */
function fold(name: string): string {
  return name.toLowerCase().replace(/[\s_.-]/g, '');
}

const STANDARD_NAMES = new Map(
  Object.entries(STANDARD_DIMENSIONS).flatMap(([name, others]) => [name, ...others].map((any) => [fold(any), name])),
);

/** The standard name of a dimension, if it has one. */
export function standardName(name: string): string | undefined {
  return STANDARD_NAMES.get(fold(name));
}

/** The standard dimensions among `names` in LAS order, then the others. */
export function inStandardOrder(names: readonly string[]): string[] {
  return [...new Set([...Object.keys(STANDARD_DIMENSIONS).filter((name) => names.includes(name)), ...names])];
}

/** The one of `available` that a user means by `name`. The exact spelling wins, so extra bytes can shadow a field. */
export function findDimension(name: string, available: readonly string[]): string | undefined {
  if (available.includes(name)) return name;
  const standard = standardName(name);
  return available.find((candidate) => candidate === standard) ?? available.find((any) => fold(any) === fold(name));
}

export function requireDimension(name: string, available: readonly string[], input: string): string {
  const found = findDimension(name, available);
  if (found !== undefined) return found;
  throw new PointbinError('BAD_OPTION', `${input}: has no dimension "${name}"; it has ${available.join(', ')}`);
}
