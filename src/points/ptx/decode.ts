import { PartBuffers } from '../part-buffers.ts';
import {
  applyPose,
  dimensionsToDecode,
  type Pose,
  RAW_INTENSITY,
  SCAN_NUMBER,
  turnNormals,
  validPoints,
} from '../scanner.ts';
import type { Decoder } from '../source.ts';
import { createTextDecoder } from '../text/decode.ts';
import type { TextPart } from '../text/parts.ts';

export interface PtxPart extends TextPart {
  readonly scan: number;
  readonly pose: Pose;
}

/** Leica's scanners measure 12 bits of intensity, and PTX has them as a fraction. */
const INTENSITY_STEPS = 4096;

export function createPtxDecoder(): Decoder<PtxPart> {
  const decodeText = createTextDecoder();
  const buffers = new PartBuffers();
  return async (part, request) => {
    const wanted = dimensionsToDecode(request);
    const storedName = (name: string): string => (name === 'intensity' ? RAW_INTENSITY : name);
    const stored = wanted.filter((name) => part.layout.fields.has(storedName(name)));
    const { count, broken, ...text } = await decodeText(part, { dimensions: stored.map(storedName) });
    const [invalid, ...spare] = buffers.columns(1 + wanted.length - stored.length, count);
    const made = (name: string): Float64Array =>
      (spare.pop() as Float64Array).fill(name === SCAN_NUMBER ? part.scan : Number.NaN, 0, count);
    const columns = new Map(wanted.map((name) => [name, text.columns[stored.indexOf(name)] ?? made(name)]));
    const [xs, ys, zs] = text.columns;
    for (let i = 0; i < count; i++) invalid[i] = xs[i] === 0 && ys[i] === 0 && zs[i] === 0 ? 1 : 0;
    applyPose(part.pose, xs, ys, zs, count);
    turnNormals(part.pose, columns, count);
    const intensity = columns.get('intensity');
    for (let i = 0; intensity && i < count; i++) intensity[i] = Math.round(intensity[i] * INTENSITY_STEPS);
    return { ...validPoints(columns, invalid, count, request), broken };
  };
}
