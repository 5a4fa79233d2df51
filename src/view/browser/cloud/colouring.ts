// How points get their colours, on the graphics card and in a section.
import { classColour } from '../../../picture/look/classes.ts';
import { setPixel } from '../../../picture/look/paint.ts';
import type { Colour } from '../../../picture/look/ramps.ts';
import { colourOf, type RampStyle, rampColour } from '../../../picture/look/style.ts';
import {
  CLASS_BYTE,
  COLOUR_BYTE,
  floatsOf,
  type Packet,
  VALUE_FLOAT,
  VERTEX_BYTES,
  VERTEX_FLOATS,
} from '../../cloud/packet.ts';

const NO_VALUE = 0x737373;

export interface Colouring {
  readonly mode: 'height' | 'value' | 'rgb' | 'class';
  /** The dimension of the mode "value". */
  readonly value: string;
  /** Absent until there are values to stretch a ramp over. */
  readonly style?: RampStyle;
  /** Classes. */
  readonly hidden: ReadonlySet<number>;
}

/** RGBA: a row for the ramp and a row for the classes. */
export function paletteOf({ style, hidden }: Colouring): Uint8ClampedArray {
  const pixels = new Uint8ClampedArray(2 * 256 * 4);
  for (let at = 0; at < 256; at++) {
    setPixel(pixels, at, style ? rampColour(style, at / 255) : NO_VALUE);
    if (!hidden.has(at)) setPixel(pixels, 256 + at, classColour(at));
  }
  return pixels;
}

/** What the ramp shows of each point of a packet. */
export function valueReader(packet: Packet, mode: Colouring['mode']): (index: number) => number {
  const floats = floatsOf(packet);
  const [zero, field] = mode === 'height' ? [packet.origin[2], 2] : [packet.base, VALUE_FLOAT];
  return (index) => zero + floats[index * VERTEX_FLOATS + field];
}

/** The colour of each point of a packet; undefined for a hidden one. */
export function colourReader(
  packet: Packet,
  { mode, style, hidden }: Colouring,
): (index: number) => Colour | undefined {
  const { vertices } = packet;
  const valueAt = valueReader(packet, mode);
  return (index) => {
    const [at, code] = [index * VERTEX_BYTES + COLOUR_BYTE, vertices[index * VERTEX_BYTES + CLASS_BYTE]];
    if (hidden.has(code)) return undefined;
    if (mode === 'class') return classColour(code);
    if (mode === 'rgb') return (vertices[at] << 16) | (vertices[at + 1] << 8) | vertices[at + 2];
    return style && !Number.isNaN(valueAt(index)) ? colourOf(style, valueAt(index)) : NO_VALUE;
  };
}
