// Draws voxels without WebGL, which remote desktops and locked-down browsers often lack. In a parallel projection
// every voxel has the same outline, so one stamp is made per frame and pressed once per voxel.
import type { Cube } from '../../picture/look/blocks.ts';
import { lit, setPixel } from '../../picture/look/paint.ts';
import type { Colour } from '../../picture/look/ramps.ts';

/** Pixels right, pixels down, and nearness to the eye. */
export type Vector = readonly [number, number, number];

/** Where the outer corner of voxel 0, 0, 0 falls, and the step to the next column, row and level. */
export interface ScreenMapping {
  readonly origin: Vector;
  readonly steps: readonly [Vector, Vector, Vector];
}

export interface Voxels {
  /** How many reach the threshold, hidden ones included. */
  readonly count: number;
  /** Column, row and level of each one that can be seen from some side. */
  readonly places: Uint16Array;
  readonly colours: Uint32Array;
}

/** The light on the faces across x, y and z. */
const FACE_LIGHT = [0.6, 0.8, 1];
/** Stamps land on whole pixels; faces reach this far past their edges so that no cracks open between them. */
const BLEED = 0.6;

export function selectVoxels(cube: Cube, threshold: number, colourOf: (cell: number, level: number) => Colour): Voxels {
  const { cols, rows, levels, values } = cube;
  const neighbours = [1, -1, cols, -cols, cols * rows, -cols * rows];
  const places: number[] = [];
  const colours: number[] = [];
  let count = 0;
  for (let level = 0, i = 0; level < levels; level++) {
    for (let row = 0; row < rows; row++) {
      for (let col = 0; col < cols; col++, i++) {
        if (!(values[i] >= threshold)) continue;
        count++;
        let isHidden = col > 0 && col < cols - 1 && row > 0 && row < rows - 1;
        for (const offset of neighbours) isHidden &&= values[i + offset] >= threshold;
        if (isHidden) continue;
        places.push(col, row, level);
        colours.push(colourOf(i, level));
      }
    }
  }
  return { count, places: Uint16Array.from(places), colours: Uint32Array.from(colours) };
}

export function project({ origin, steps: [a, b, c] }: ScreenMapping, col: number, row: number, level: number): Vector {
  const along = (axis: number): number => origin[axis] + col * a[axis] + row * b[axis] + level * c[axis];
  return [along(0), along(1), along(2)];
}

/** Half the width (axis 0) or height (axis 1) of a voxel's outline. */
function reachOf({ steps }: ScreenMapping, axis: number): number {
  return Math.ceil(steps.reduce((sum, step) => sum + Math.abs(step[axis]), 0) / 2 + BLEED);
}

/** How far a pixel, counted from a voxel's centre, lies outside the nearer face across `axis`; 0 or less if on it. */
function distanceToFace({ steps }: ScreenMapping, axis: number, right: number, down: number): number {
  const [normal, u, v] = [steps[axis], steps[(axis + 1) % 3], steps[(axis + 2) % 3]];
  const side = Math.sign(normal[2]) / 2;
  const [x, y] = [right - side * normal[0], down - side * normal[1]];
  const area = Math.abs(u[0] * v[1] - u[1] * v[0]);
  const beyond = (edge: Vector): number =>
    (Math.abs(x * edge[1] - y * edge[0]) - area / 2) / Math.hypot(edge[0], edge[1]);
  const inBox = (at: number, i: number): number => Math.abs(at) - (Math.abs(u[i]) + Math.abs(v[i])) / 2;
  return Math.max(beyond(u), beyond(v), inBox(x, 0), inBox(y, 1));
}

/** Right, down and face of each pixel of one voxel. */
function stampOf(projection: ScreenMapping): Int16Array {
  const [across, up] = [reachOf(projection, 0), reachOf(projection, 1)];
  const stamp: number[] = [];
  for (let down = -up; down <= up; down++) {
    for (let right = -across; right <= across; right++) {
      const distances = FACE_LIGHT.map((_, axis) => distanceToFace(projection, axis, right, down));
      const least = Math.min(...distances);
      if (least <= BLEED) stamp.push(right, down, distances.lastIndexOf(least));
    }
  }
  return Int16Array.from(stamp);
}

/** The voxels on a transparent image. */
export function drawVoxels(
  { places, colours }: Voxels,
  projection: ScreenMapping,
  width: number,
  height: number,
): ImageData {
  const stamp = stampOf(projection);
  const [across, up] = [reachOf(projection, 0), reachOf(projection, 1)];
  const [a, b, c] = projection.steps;
  const [left, top] = project(projection, 0.5, 0.5, 0.5);
  const nearest = new Float32Array(width * height).fill(-Infinity);
  const owners = new Int32Array(width * height).fill(-1);
  for (let voxel = 0; voxel < colours.length; voxel++) {
    const col = places[voxel * 3];
    const row = places[voxel * 3 + 1];
    const level = places[voxel * 3 + 2];
    const x = Math.round(left + col * a[0] + row * b[0] + level * c[0]);
    const y = Math.round(top + col * a[1] + row * b[1] + level * c[1]);
    if (x < -across || x >= width + across || y < -up || y >= height + up) continue;
    const nearness = col * a[2] + row * b[2] + level * c[2];
    for (let s = 0; s < stamp.length; s += 3) {
      const right = x + stamp[s];
      const at = (y + stamp[s + 1]) * width + right;
      if (right < 0 || right >= width || at < 0 || at >= nearest.length || nearest[at] > nearness) continue;
      nearest[at] = nearness;
      owners[at] = voxel * 4 + stamp[s + 2];
    }
  }
  const cliff = 2 * (Math.abs(a[2]) + Math.abs(b[2]) + Math.abs(c[2])) + 6;
  const image = new ImageData(width, height);
  for (let at = 0; at < owners.length; at++) {
    if (owners[at] < 0) continue;
    // What lies far behind the pixel above or beside it is darkened, which sets crowns and roofs off from each other.
    const behind =
      Math.max(nearest[Math.max(0, at - 2)], nearest[Math.max(0, at - 2 * width)], nearest[at]) - nearest[at];
    const light = FACE_LIGHT[owners[at] & 3] * (behind > cliff ? 0.45 : 1);
    setPixel(image.data, at, lit(colours[owners[at] >> 2], light));
  }
  return image;
}
