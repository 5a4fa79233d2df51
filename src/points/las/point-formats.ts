import type { Field } from '../records/layout.ts';

/** The record length of point formats 0 to 10. What a record has beyond it is extra bytes. */
export const BASE_RECORD_LENGTHS: readonly number[] = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];

/** The first of the formats that LAS 1.4 added, which arrange their flags differently. */
export const FIRST_EXTENDED_FORMAT = 6;

const LEGACY_CORE: readonly Field[] = [
  { name: 'intensity', type: 'uint16', at: 12 },
  { name: 'return_number', type: 'uint8', at: 14, bits: [0, 3] },
  { name: 'number_of_returns', type: 'uint8', at: 14, bits: [3, 3] },
  { name: 'scan_direction', type: 'uint8', at: 14, bits: [6, 1] },
  { name: 'edge_of_flight_line', type: 'uint8', at: 14, bits: [7, 1] },
  { name: 'classification', type: 'uint8', at: 15, bits: [0, 5] },
  { name: 'synthetic', type: 'uint8', at: 15, bits: [5, 1] },
  { name: 'key_point', type: 'uint8', at: 15, bits: [6, 1] },
  { name: 'withheld', type: 'uint8', at: 15, bits: [7, 1] },
  { name: 'scan_angle', type: 'int8', at: 16 },
  { name: 'user_data', type: 'uint8', at: 17 },
  { name: 'point_source_id', type: 'uint16', at: 18 },
];

const EXTENDED_CORE: readonly Field[] = [
  { name: 'intensity', type: 'uint16', at: 12 },
  { name: 'return_number', type: 'uint8', at: 14, bits: [0, 4] },
  { name: 'number_of_returns', type: 'uint8', at: 14, bits: [4, 4] },
  { name: 'scan_direction', type: 'uint8', at: 15, bits: [6, 1] },
  { name: 'edge_of_flight_line', type: 'uint8', at: 15, bits: [7, 1] },
  { name: 'classification', type: 'uint8', at: 16 },
  { name: 'synthetic', type: 'uint8', at: 15, bits: [0, 1] },
  { name: 'key_point', type: 'uint8', at: 15, bits: [1, 1] },
  { name: 'withheld', type: 'uint8', at: 15, bits: [2, 1] },
  { name: 'overlap', type: 'uint8', at: 15, bits: [3, 1] },
  { name: 'scanner_channel', type: 'uint8', at: 15, bits: [4, 2] },
  { name: 'scan_angle', type: 'int16', at: 18, scale: 0.006 },
  { name: 'user_data', type: 'uint8', at: 17 },
  { name: 'point_source_id', type: 'uint16', at: 20 },
];

const time = (at: number): Field[] => [{ name: 'gps_time', type: 'float64', at }];
const channels = (at: number, ...names: string[]): Field[] =>
  names.map((name, index) => ({ name, type: 'uint16', at: at + 2 * index }));
const colour = (at: number): Field[] => channels(at, 'red', 'green', 'blue');
const wavePacket = (at: number): Field[] => [
  { name: 'wave_packet_index', type: 'uint8', at },
  { name: 'wave_packet_offset', type: 'uint64', at: at + 1 },
  { name: 'wave_packet_size', type: 'uint32', at: at + 9 },
  { name: 'wave_return_location', type: 'float32', at: at + 13 },
  { name: 'wave_dx', type: 'float32', at: at + 17 },
  { name: 'wave_dy', type: 'float32', at: at + 21 },
  { name: 'wave_dz', type: 'float32', at: at + 25 },
];

const BEYOND_CORE: readonly (readonly Field[])[] = [
  [],
  time(20),
  colour(20),
  [...time(20), ...colour(28)],
  [...time(20), ...wavePacket(28)],
  [...time(20), ...colour(28), ...wavePacket(34)],
  time(22),
  [...time(22), ...colour(30)],
  [...time(22), ...colour(30), ...channels(36, 'nir')],
  [...time(22), ...wavePacket(30)],
  [...time(22), ...colour(30), ...channels(36, 'nir'), ...wavePacket(38)],
];

/** Before it had a flag of its own, overlap was class 12. */
export function impliedFields(pointFormat: number): Field[] {
  return pointFormat < FIRST_EXTENDED_FORMAT
    ? [{ name: 'overlap', type: 'uint8', at: 15, bits: [0, 5], equals: 12 }]
    : [];
}

/** The fields of a point format, given the scale and offset of x, y and z. */
export function standardFields(pointFormat: number, scale: readonly number[], offset: readonly number[]): Field[] {
  const position = ['x', 'y', 'z'].map(
    (name, axis): Field => ({ name, type: 'int32', at: 4 * axis, scale: scale[axis], offset: offset[axis] }),
  );
  const core = pointFormat < FIRST_EXTENDED_FORMAT ? LEGACY_CORE : EXTENDED_CORE;
  return [...position, ...core, ...BEYOND_CORE[pointFormat]];
}
