// Points as the page gets them: a header in JSON, then vertices that go to the graphics card as they are.
import type { Box } from '../../region/box.ts';

/** x, y and z as float32; red, green, blue and the class as bytes; one more dimension as float32. */
export const VERTEX_BYTES = 20;
export const VERTEX_FLOATS = VERTEX_BYTES / 4;
export const COLOUR_BYTE = 12;
export const CLASS_BYTE = 15;
export const VALUE_FLOAT = 4;

export const vertexDimensions = (value: string): string[] => [
  ...'xyz',
  'red',
  'green',
  'blue',
  'classification',
  value,
];

export interface NodeEntry {
  readonly box: Box;
  readonly count: number;
}

export interface PacketHeader {
  readonly count: number;
  /** Positions count from `origin` and values from `base`, so that float32 holds them. */
  readonly origin: Box['min'];
  readonly base: number;
  /** The number of points of each class that occurs. */
  readonly classes: Readonly<Record<number, number>>;
  /** Of a node: its points to a unit of area, and its children. */
  readonly density?: number;
  readonly children?: readonly NodeEntry[];
  /** Of a section: its points, which may be more than the packet holds. */
  readonly total?: number;
}

export interface Packet extends PacketHeader {
  readonly vertices: Uint8Array;
}

/** `columns` are those of `vertexDimensions`. `white` is the value of a colour at its brightest. */
export function toPacket(columns: readonly Float64Array[], origin: Box['min'], white: number): Packet {
  const [x, y, z, red, green, blue, classification, values] = columns;
  const count = x.length;
  const base = values.find(Number.isFinite) ?? 0;
  const floats = new Float32Array(count * VERTEX_FLOATS);
  const bytes = new Uint8ClampedArray(floats.buffer);
  const tally = new Uint32Array(256);
  const toByte = 255 / white;
  for (let i = 0, at = 0; i < count; i++, at += VERTEX_FLOATS) {
    floats[at] = x[i] - origin[0];
    floats[at + 1] = y[i] - origin[1];
    floats[at + 2] = z[i] - origin[2];
    bytes[4 * at + COLOUR_BYTE] = red[i] * toByte;
    bytes[4 * at + COLOUR_BYTE + 1] = green[i] * toByte;
    bytes[4 * at + COLOUR_BYTE + 2] = blue[i] * toByte;
    bytes[4 * at + CLASS_BYTE] = classification[i];
    tally[bytes[4 * at + CLASS_BYTE]]++;
    floats[at + VALUE_FLOAT] = values[i] - base;
  }
  const classes = Object.fromEntries([...tally.entries()].filter(([, points]) => points > 0));
  return { count, origin, base, classes, vertices: new Uint8Array(floats.buffer) };
}

export function floatsOf({ vertices }: Packet): Float32Array {
  return new Float32Array(vertices.buffer, vertices.byteOffset, vertices.length / 4);
}

/** The header's length, the header padded to whole words, and the vertices. */
export function encodePacket({ vertices, ...header }: Packet): Uint8Array {
  const json = new TextEncoder().encode(JSON.stringify(header));
  const start = 4 + 4 * Math.ceil(json.length / 4);
  const bytes = new Uint8Array(start + vertices.length);
  new DataView(bytes.buffer).setUint32(0, json.length, true);
  bytes.set(json, 4);
  bytes.set(vertices, start);
  return bytes;
}

export function decodePacket(buffer: ArrayBuffer): Packet {
  const length = new DataView(buffer).getUint32(0, true);
  const header: PacketHeader = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, length)));
  return { ...header, vertices: new Uint8Array(buffer, 4 + 4 * Math.ceil(length / 4)) };
}
