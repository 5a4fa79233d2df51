// The circle of a flat triangle on a shore is vast, so a point at any distance could undo that triangle. To bound the
// reach without a trace of the tiling, the plane is cut into fixed plots, each of which sees the land within a margin.

import { paddedRadius, sharedRect } from '../../neighbours/search/rects.ts';
import { grown, type Rect, type Surroundings } from '../../neighbours/surroundings.ts';
import { Disk } from './disk.ts';
import { emptyMesh, isFrameVertex, type Mesh } from './mesh.ts';
import { hasThreeWithin } from './nearby.ts';
import { type TinSettings, tinReach } from './settings.ts';
import { type TileMesh, triangulateTile } from './tile-mesh.ts';

/**
 * The surface over a tile. One mesh serves all its plots, but for positions where it has seen too much. It
 * lasts until the thread makes the next.
 */
export class TileSurface {
  readonly whole: TileMesh;
  readonly #tile: Rect;
  readonly #around: Surroundings;
  readonly #maxEdge: number;
  readonly #side: number;
  readonly #margin: number;
  /** By column and row of a plot: x, y and index of each position that waits for the plot's own mesh. */
  readonly #waiting = new Map<number, Map<number, number[]>>();
  #latest = 0;

  constructor(tile: Rect, around: Surroundings, settings: TinSettings) {
    const reach = tinReach(settings);
    this.#tile = tile;
    this.#around = around;
    this.#maxEdge = settings.maxEdge;
    this.#side = 2 ** Math.floor(Math.log2(Math.min(reach, Number.MAX_SAFE_INTEGER) / 4));
    this.#margin = reach - this.#side;
    this.whole = triangulateTile(tile, around, this.#seenFrom(tile), emptyMesh('tile'));
  }

  /** For a position that has no height on the whole mesh. `settle` may yet write one at `index`. */
  reconsider(x: number, y: number, index: number): void {
    const { mesh } = this.whole;
    const triangle = mesh.geometry.locate(x, y, this.#latest);
    this.#latest = triangle;
    if (this.#hasUnseenCorner(mesh, triangle, x, y) && this.#mayHaveCorners(triangle, x, y)) this.#wait(x, y, index);
  }

  /** Writes the heights that were in doubt. */
  settle(out: Float64Array): void {
    const side = this.#side;
    for (const [col, rows] of this.#waiting) {
      for (const [row, positions] of rows) {
        const plot = { west: col * side, south: row * side, east: (col + 1) * side, north: (row + 1) * side };
        const mesh = emptyMesh('plot');
        triangulateTile(sharedRect(plot, this.#tile), this.#around, this.#seenFrom(plot), mesh);
        for (let at = 0, triangle = 0; at < positions.length; at += 3) {
          triangle = mesh.geometry.locate(positions[at], positions[at + 1], triangle);
          out[positions[at + 2]] = mesh.geometry.heightIn(triangle, positions[at], positions[at + 1], this.#maxEdge);
        }
      }
    }
    this.#waiting.clear();
  }

  #seenFrom({ west, south, east, north }: Rect): Rect {
    const down = (value: number): number => Math.floor(value / this.#side) * this.#side;
    return grown({ west: down(west), south: down(south), east: -down(-east), north: -down(-north) }, this.#margin);
  }

  #hasUnseenCorner({ xyz, starts }: Mesh, triangle: number, x: number, y: number): boolean {
    const [side, margin] = [this.#side, this.#margin];
    const west = Math.floor(x / side) * side;
    const south = Math.floor(y / side) * side;
    for (let edge = triangle; edge < triangle + 3; edge++) {
      const corner = starts[edge];
      if (isFrameVertex(corner)) continue;
      if (xyz[corner] < west - margin || xyz[corner] >= west + side + margin) return true;
      if (xyz[corner + 1] < south - margin || xyz[corner + 1] >= south + side + margin) return true;
    }
    return false;
  }

  /** A triangle that counts has its corners within the longest edge. */
  #mayHaveCorners(triangle: number, x: number, y: number): boolean {
    const { mesh, outskirts } = this.whole;
    const radius = paddedRadius(this.#maxEdge, x, y);
    return hasThreeWithin(mesh, x, y, triangle, radius) || outskirts.ask(new Disk().set(x - radius, y, radius, 0));
  }

  #wait(x: number, y: number, index: number): void {
    const [col, row] = [Math.floor(x / this.#side), Math.floor(y / this.#side)];
    const rows = this.#waiting.get(col) ?? new Map<number, number[]>();
    const positions = rows.get(row) ?? [];
    if (positions.length === 0) this.#waiting.set(col, rows.set(row, positions));
    positions.push(x, y, index);
  }
}
