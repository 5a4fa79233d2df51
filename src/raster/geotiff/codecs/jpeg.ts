import { dataViewOf } from '../../../base/bytes/byte-source.ts';
import { PointbinError } from '../../../base/errors.ts';
import type { Directory } from '../directory.ts';
import { COMPRESSION, PHOTOMETRIC, TAG } from '../tags.ts';
import type { BlockCodec } from './codec.ts';

interface Frame {
  readonly rows: number;
  readonly cols: number;
  readonly components: number;
  /** How many pixels share one sample of chroma, across and down. */
  readonly across: number;
  readonly down: number;
}

const FRAME_MARKERS = [0xc0, 0xc1, 0xc2];

function frameOf(packed: Uint8Array): Frame {
  const view = dataViewOf(packed);
  let at = 2;
  while (!FRAME_MARKERS.includes(view.getUint8(at + 1))) at += 2 + view.getUint16(at + 2);
  const [components, , sampling] = packed.subarray(at + 9);
  const [rows, cols] = [view.getUint16(at + 5), view.getUint16(at + 7)];
  return { rows, cols, components, across: sampling >> 4, down: sampling & 15 };
}

/** The pixel whose chroma is next nearest: a halved axis is smoothed three to one, as libjpeg, and so GDAL, does. */
function neighbour(at: number, shared: number, length: number): number {
  return shared === 2 ? Math.max(0, Math.min(length - 1, at % 2 === 0 ? at - 1 : at + 1)) : at;
}

function toRgb(samples: Uint8Array, { rows, cols, across, down }: Frame): Uint8Array {
  const rgb = new Uint8ClampedArray(samples.length);
  const chroma = (own: number, toSide: number, toRow: number): number =>
    (9 * samples[own] + 3 * (samples[own + toSide] + samples[own + toRow]) + samples[own + toSide + toRow]) / 16 - 128;
  for (let row = 0, at = 0; row < rows; row++) {
    const toRow = 3 * cols * (neighbour(row, down, rows) - row);
    for (let col = 0; col < cols; col++, at += 3) {
      const toSide = 3 * (neighbour(col, across, cols) - col);
      const blue = chroma(at + 1, toSide, toRow);
      const red = chroma(at + 2, toSide, toRow);
      rgb[at] = samples[at] + 1.402 * red;
      rgb[at + 1] = samples[at] - 0.344136 * blue - 0.714136 * red;
      rgb[at + 2] = samples[at] + 1.772 * blue;
    }
  }
  return new Uint8Array(rgb.buffer);
}

export async function jpegCodec(directory: Directory): Promise<BlockCodec> {
  const bits = directory.whole(TAG.bitsPerSample, 1);
  if (bits !== 8) {
    throw directory.file.unsupported(
      `its JPEG has ${bits} bits`,
      'convert it with gdal_translate -co COMPRESS=DEFLATE',
    );
  }
  const { getDecoder } = await import('geotiff');
  const parameters = { JPEGTables: directory.bytes(TAG.jpegTables) };
  const decoder = await getDecoder(COMPRESSION.jpeg, parameters as never).catch(() => {
    throw new PointbinError('BAD_DATA', `${directory.file.name}: its JPEG tables are damaged; fetch it again`);
  });
  const isYCbCr = directory.whole(TAG.photometric, 0) === PHOTOMETRIC.yCbCr;
  return (packed, { rows, cols, perPixel }) => {
    const frame = frameOf(packed);
    if (frame.cols !== cols || frame.rows > rows || frame.components !== perPixel) throw new RangeError('size');
    const samples = new Uint8Array(decoder.decodeBlock(new Uint8Array(packed).buffer) as ArrayBuffer);
    return isYCbCr && perPixel === 3 ? toRgb(samples, frame) : samples;
  };
}
