// A Delaunay triangulation, in WebAssembly, where its loops take half the time. assembly/ has the method.
import { incircle, orient2d } from 'robust-predicates';
import { PointbinError } from '../../base/errors.ts';
import { instantiate, type WasmMemory } from '../../base/wasm.ts';
import type { Coordinates } from '../../neighbours/search/point-list.ts';
import type { Rect } from '../../neighbours/surroundings.ts';

type Global = 'XYZ' | 'starts' | 'twins' | 'xs' | 'ys' | 'zs' | 'listed' | 'edgeCount' | 'vertexEnd';

/** A vertex is its place in `xyz`. A triangle is the first of its three edges, which run anticlockwise. */
export interface Geometry {
  /** Walks from the triangle `from` to one that holds the position, if only on an edge. */
  locate(x: number, y: number, from: number): number;
  /** The height at a position in `triangle`; NaN unless it touches a triangle with no edge over `maxEdge`. */
  heightIn(triangle: number, x: number, y: number, maxEdge: number): number;
  isShort(triangle: number, maxEdge: number): boolean;
  /** The edge that leaves the first corner by position. Arithmetic that starts there rounds alike in every mesh. */
  leadingEdge(triangle: number): number;
  /** Orders vertices by position alone. */
  precedes(a: number, b: number): boolean;
  /** Twice the area of a, b and a position: positive if they turn left, and 0 only if they are in line. */
  turn(a: number, b: number, x: number, y: number): number;
}

interface Exports extends Geometry, Record<Global, { value: number }> {
  readonly memory: WasmMemory;
  reserve(vertices: number, positions: number): boolean;
  clear(): void;
  insertBatch(count: number): void;
  heightsOfBatch(count: number, maxEdge: number): number;
  heightsOfRows(cols: number, rows: number, maxEdge: number): number;
  listReaching(first: number, west: number, south: number, east: number, north: number): number;
}

/** The numbers of the three vertices of a vast first triangle. */
const FRAME = 9;

export function isFrameVertex(vertex: number): boolean {
  return vertex < FRAME;
}

export function nextEdge(edge: number): number {
  return edge % 3 === 2 ? edge - 2 : edge + 1;
}

export function previousEdge(edge: number): number {
  return edge % 3 === 0 ? edge + 2 : edge - 1;
}

const meshes = new Map<string, Mesh>();

/** Each mesh reserves gigabytes of addresses, so a thread has one for each use. This empties it for the next. */
export function emptyMesh(use: 'tile' | 'plot' | 'rim'): Mesh {
  const mesh = meshes.get(use) ?? new Mesh();
  meshes.set(use, mesh);
  mesh.clear();
  return mesh;
}

export type { Mesh };

/** Any method may replace the arrays. */
class Mesh {
  xyz = new Float64Array(0);
  /** By edge: the vertex that it leaves, and the same edge in the triangle next door (-1 along the frame). */
  starts = new Int32Array(0);
  twins = new Int32Array(0);
  edgeCount = 0;
  /** The vertex that the next new point becomes. */
  vertexEnd = FRAME;
  readonly #wasm = instantiate<Exports>('tin', { predicates: { orient2d, incircle } });
  readonly geometry: Geometry = this.#wasm;

  clear(): void {
    this.#reserve(0, 0);
    this.#wasm.clear();
    this.#count();
  }

  /** Of points at one x and y, the lowest stays. */
  add({ count, x, y, z }: Coordinates): void {
    if (count === 0) return;
    this.#reserve(count, count);
    this.#write({ xs: x, ys: y, zs: z }, count);
    this.#wasm.insertBatch(count);
    this.#count();
  }

  /** Writes what `heightIn` gives at each position, and returns the indexes of those without, near ones together. */
  heightsAt({ count, x, y }: Coordinates, maxEdge: number, out: Float64Array): Int32Array {
    this.#reserve(0, count);
    this.#write({ xs: x, ys: y }, count);
    return this.#heights(this.#wasm.heightsOfBatch(count, maxEdge), count, out);
  }

  /** The same at `xs` by `ys`, row by row. */
  heightsInRows(xs: Float64Array, ys: Float64Array, maxEdge: number, out: Float64Array): Int32Array {
    const count = xs.length * ys.length;
    this.#reserve(0, count);
    this.#write({ xs, ys }, count);
    return this.#heights(this.#wasm.heightsOfRows(xs.length, ys.length, maxEdge), count, out);
  }

  /** Of the triangles from `first` on, at least all whose circles reach beyond `rect`. */
  reachingBeyond({ west, south, east, north }: Rect, first: number): Int32Array {
    this.#reserve(0, (this.edgeCount - first) / 3);
    return this.#listed(this.#wasm.listReaching(first, west, south, east, north));
  }

  #reserve(points: number, positions: number): void {
    const wasm = this.#wasm;
    const vertices = this.vertexEnd / 3 + points;
    if (!wasm.reserve(vertices, positions)) throw new PointbinError('LIMIT', 'out of memory while triangulating');
    const { buffer } = wasm.memory;
    this.xyz = new Float64Array(buffer, wasm.XYZ.value, 3 * vertices);
    this.starts = new Int32Array(buffer, wasm.starts.value, 6 * vertices);
    this.twins = new Int32Array(buffer, wasm.twins.value, 6 * vertices);
  }

  #count(): void {
    this.edgeCount = this.#wasm.edgeCount.value;
    this.vertexEnd = this.#wasm.vertexEnd.value;
  }

  #write(columns: Partial<Record<Global, Float64Array>>, count: number): void {
    for (const [name, values] of Object.entries(columns))
      new Float64Array(this.#wasm.memory.buffer, this.#wasm[name as Global].value).set(values.subarray(0, count));
  }

  #heights(missed: number, count: number, out: Float64Array): Int32Array {
    out.set(new Float64Array(this.#wasm.memory.buffer, this.#wasm.zs.value, count));
    return this.#listed(missed);
  }

  #listed(length: number): Int32Array {
    return new Int32Array(this.#wasm.memory.buffer, this.#wasm.listed.value, length).slice();
  }
}
