// A Delaunay triangulation that grows by Lawson's flips. Delaunator cannot add points to a finished one, and settles
// ties by the order of its sweep, which would differ from tile to tile. This one depends on the set of points alone.

import type { Coordinates } from '../../neighbours/search/point-list.ts';
import { insertionOrder } from './curve-order.ts';
import { precedes, shouldFlip, turn } from './predicates.ts';

const FAR = 2 ** 70;
/** A first triangle, so vast that it bends no hull, and askew so that no row of points aims at a corner. */
const FRAME = [-0.93 * FAR, -0.41 * FAR, 0, 0.87 * FAR, -0.59 * FAR, 0, 0.13 * FAR, FAR, 0];

export function isFrameVertex(vertex: number): boolean {
  return vertex < FRAME.length;
}

export function nextEdge(edge: number): number {
  return edge % 3 === 2 ? edge - 2 : edge + 1;
}

export function previousEdge(edge: number): number {
  return edge % 3 === 0 ? edge + 2 : edge - 1;
}

/** A vertex is its place in `xyz`. A triangle is the first of its three edges, which run anticlockwise. */
export class Mesh {
  xyz = Float64Array.from(FRAME);
  /** By edge: the vertex that it leaves, and the same edge in the triangle next door (-1 along the frame). */
  starts = Int32Array.of(0, 3, 6);
  twins = Int32Array.of(-1, -1, -1);
  edgeCount = 3;
  /** The vertex that the next new point becomes. */
  vertexEnd = FRAME.length;
  #latest = 0;
  readonly #unchecked: number[] = [];

  /** Of points at one x and y, the lowest stays. */
  add(points: Coordinates): void {
    const { count, x, y, z } = points;
    this.reserve(count);
    const order = insertionOrder(points);
    for (let i = 0; i < count; i++) this.#insert(x[order[i]], y[order[i]], z[order[i]]);
  }

  /** Makes room for `count` more points. */
  reserve(count: number): void {
    const needed = this.vertexEnd / 3 + count;
    if (3 * needed <= this.xyz.length) return;
    const room = Math.ceil(1.2 * needed);
    const { xyz, starts, twins } = this;
    [this.xyz, this.starts, this.twins] = [
      new Float64Array(3 * room),
      new Int32Array(6 * room),
      new Int32Array(6 * room),
    ];
    this.xyz.set(xyz);
    this.starts.set(starts);
    this.twins.set(twins);
  }

  /** Walks from the triangle `from` to one that holds the position, if only on an edge. */
  locate(x: number, y: number, from: number): number {
    const { xyz, starts, twins } = this;
    let edge = from;
    let a = starts[edge];
    let b = starts[edge + 1];
    if (turn(xyz[a], xyz[a + 1], xyz[b], xyz[b + 1], x, y) < 0) edge = twins[edge];
    for (;;) {
      const next = nextEdge(edge);
      const previous = previousEdge(edge);
      const c = starts[previous];
      a = starts[edge];
      b = starts[next];
      if (turn(xyz[b], xyz[b + 1], xyz[c], xyz[c + 1], x, y) < 0) edge = twins[next];
      else if (turn(xyz[c], xyz[c + 1], xyz[a], xyz[a + 1], x, y) < 0) edge = twins[previous];
      else return edge - (edge % 3);
    }
  }

  /** Whether the position is in the triangle, if only on an edge. */
  holds(triangle: number, x: number, y: number): boolean {
    const { xyz, starts } = this;
    for (let edge = triangle; edge < triangle + 3; edge++) {
      const a = starts[edge];
      const b = starts[nextEdge(edge)];
      if (turn(xyz[a], xyz[a + 1], xyz[b], xyz[b + 1], x, y) < 0) return false;
    }
    return true;
  }

  /** The edge that leaves the first corner by position. Arithmetic that starts there rounds alike in every mesh. */
  leadingEdge(triangle: number): number {
    const { xyz, starts } = this;
    const edge = precedes(xyz, starts[triangle], starts[triangle + 1]) ? triangle : triangle + 1;
    return precedes(xyz, starts[triangle + 2], starts[edge]) ? triangle + 2 : edge;
  }

  #insert(x: number, y: number, z: number): void {
    const { xyz, starts, twins } = this;
    const first = this.locate(x, y, this.#latest);
    this.#latest = first;
    for (let edge = first; edge < first + 3; edge++) {
      const vertex = starts[edge];
      if (xyz[vertex] !== x || xyz[vertex + 1] !== y) continue;
      xyz[vertex + 2] = Math.min(xyz[vertex + 2], z);
      return;
    }
    const p = this.vertexEnd;
    xyz[p] = x;
    xyz[p + 1] = y;
    xyz[p + 2] = z;
    this.vertexEnd += 3;

    // A point on an edge makes one of the three triangles flat, and that one is always flipped away.
    const second = this.edgeCount;
    const third = second + 3;
    this.edgeCount += 6;
    starts[second] = starts[first + 1];
    starts[second + 1] = starts[third] = starts[first + 2];
    starts[third + 1] = starts[first];
    starts[first + 2] = starts[second + 2] = starts[third + 2] = p;
    link(twins, second, twins[first + 1]);
    link(twins, third, twins[first + 2]);
    link(twins, first + 1, second + 2);
    link(twins, second + 1, third + 2);
    link(twins, third + 1, first + 2);
    this.#mend(p, first, second, third);
  }

  /** Flips the edges that face `p` until all are Delaunay. Each is kept the first edge of its triangle. */
  #mend(p: number, first: number, second: number, third: number): void {
    const { xyz, starts, twins } = this;
    const unchecked = this.#unchecked;
    unchecked[0] = first;
    unchecked[1] = second;
    unchecked[2] = third;
    for (let count = 3; count > 0; ) {
      const near = unchecked[--count];
      const twin = twins[near];
      if (twin < 0) continue;
      const a = starts[near];
      const b = starts[near + 1];
      const fromQ = previousEdge(twin);
      const q = starts[fromQ];
      if (!shouldFlip(xyz, a, b, p, q)) continue;
      const far = twin - (twin % 3);
      const beyondAQ = twins[nextEdge(twin)];
      const beyondQB = twins[fromQ];
      starts[near + 1] = starts[far] = q;
      starts[far + 1] = b;
      starts[far + 2] = p;
      link(twins, far + 1, twins[near + 1]);
      link(twins, near, beyondAQ);
      link(twins, far, beyondQB);
      link(twins, near + 1, far + 2);
      unchecked[count++] = near;
      unchecked[count++] = far;
    }
  }
}

function link(twins: Int32Array, edge: number, twin: number): void {
  twins[edge] = twin;
  if (twin >= 0) twins[twin] = edge;
}
