import type { Rect } from '../../neighbours/surroundings.ts';
import { type Mesh, nextEdge, previousEdge } from './mesh.ts';

/** Rounding may make a disk touch too much, never too little. */
const SLACK = 1e-9;

/** A point on the rim and the way from there to the centre, which stays precise for a disk as vast as a half plane. */
export class Disk {
  x = 0;
  y = 0;
  toX = 0;
  toY = 0;

  set(x: number, y: number, toX: number, toY: number): this {
    this.x = x;
    this.y = y;
    this.toX = toX;
    this.toY = toY;
    return this;
  }

  get diameter(): number {
    return 2 * Math.sqrt(this.toX * this.toX + this.toY * this.toY);
  }

  /** Through the corners of a triangle, from the start of one of its edges. A start in the frame loses the precision. */
  circumscribe({ xyz, starts, geometry }: Mesh, edge: number): this {
    const a = starts[edge];
    const b = starts[nextEdge(edge)];
    const c = starts[previousEdge(edge)];
    const bx = xyz[b] - xyz[a];
    const by = xyz[b + 1] - xyz[a + 1];
    const cx = xyz[c] - xyz[a];
    const cy = xyz[c + 1] - xyz[a + 1];
    const bb = bx * bx + by * by;
    const cc = cx * cx + cy * cy;
    const scale = 0.5 / geometry.turn(b, c, xyz[a], xyz[a + 1]);
    return this.set(xyz[a], xyz[a + 1], (cy * bb - by * cc) * scale, (bx * cc - cx * bb) * scale);
  }

  isWithin({ west, south, east, north }: Rect): boolean {
    const { x, y, toX, toY } = this;
    const room = Math.min(x - west + toX, east - x - toX, y - south + toY, north - y - toY);
    return room > 0 && room * room > (toX * toX + toY * toY) * (1 + SLACK);
  }

  touches({ west, south, east, north }: Rect): boolean {
    const { x, y, toX, toY } = this;
    return this.#holds(Math.max(west - x, Math.min(east - x, toX)), Math.max(south - y, Math.min(north - y, toY)));
  }

  covers({ west, south, east, north }: Rect): boolean {
    const { x, y, toX, toY } = this;
    return this.#holds(
      (x + toX > (west + east) / 2 ? west : east) - x,
      (y + toY > (south + north) / 2 ? south : north) - y,
    );
  }

  #holds(dx: number, dy: number): boolean {
    const { toX, toY } = this;
    const slack = SLACK * (Math.abs(dx) + Math.abs(dy)) * (Math.abs(toX) + Math.abs(toY));
    return dx * (dx - 2 * toX) + dy * (dy - 2 * toY) <= slack;
  }
}
