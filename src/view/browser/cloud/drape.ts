// A raster as triangles among the points.
import type { Box } from '../../../region/box.ts';
import { COLOUR_BYTE, VERTEX_BYTES, VERTEX_FLOATS } from '../../cloud/packet.ts';
import type { MapPicture } from '../grid.ts';

/** Vertices on a side. */
const FINEST = 768;

export interface Drape {
  /** Positions count from its least corner. */
  readonly box: Box;
  readonly vertices: Uint8Array;
  readonly triangles: Uint32Array;
}

/** Elevations that are among the cloud's stand at their height. Any other band lies flat under `body`. */
export function drapeOf({ grid: { region, block }, band, image }: MapPicture, body: Box): Drape {
  const { style, values } = band;
  const floor = body.min[2];
  const stands = style.kind === 'elevation' && style.max >= floor && style.min <= body.max[2];
  const [bottom, top] = stands ? [style.min, style.max] : [floor, floor];
  const stride = Math.ceil(Math.max(band.cols, band.rows) / FINEST);
  const [cols, rows] = [Math.ceil(band.cols / stride), Math.ceil(band.rows / stride)];
  const floats = new Float32Array(cols * rows * VERTEX_FLOATS);
  const vertices = new Uint8Array(floats.buffer);
  const isSolid = new Uint8Array(cols * rows);
  const triangles: number[] = [];
  const join = (...corners: number[]): unknown =>
    corners.every((corner) => isSolid[corner]) && triangles.push(...corners);
  for (let row = 0, at = 0; row < rows; row++) {
    for (let col = 0; col < cols; col++, at++) {
      const cell = (row * band.cols + col) * stride;
      isSolid[at] = image.data[4 * cell + 3];
      floats[at * VERTEX_FLOATS] = (col * stride + 0.5) * block.cols * region.xresolution;
      floats[at * VERTEX_FLOATS + 1] =
        region.north - region.south - (row * stride + 0.5) * block.rows * region.yresolution;
      floats[at * VERTEX_FLOATS + 2] = stands ? values[cell] - bottom || 0 : 0;
      vertices.set(image.data.subarray(4 * cell, 4 * cell + 3), at * VERTEX_BYTES + COLOUR_BYTE);
      if (row === 0 || col === 0) continue;
      join(at, at - 1, at - cols);
      join(at - 1, at - cols - 1, at - cols);
    }
  }
  const box: Box = { min: [region.west, region.south, bottom], max: [region.east, region.north, top] };
  return { box, vertices, triangles: Uint32Array.from(triangles) };
}
