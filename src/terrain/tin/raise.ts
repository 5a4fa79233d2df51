import { Disk } from './disk.ts';
import type { Mesh } from './mesh.ts';

/** In longest edges. A triangle with a wider circle is a sliver on the rim of a crown; leaving it out bounds the reach. */
export const WIDEST_CIRCLE = 4;

/** Raises the cells under the small triangles that have a vertex from `firstNew` on. The others have had their turn. */
export function raiseToMesh(
  mesh: Mesh,
  firstNew: number,
  edge: number,
  xs: Float64Array,
  ys: Float64Array,
  out: Float64Array,
): void {
  const { xyz, starts, geometry } = mesh;
  const [cols, rows] = [new Centres(xs), new Centres(ys)];
  const disk = new Disk();
  for (let triangle = 0; triangle < mesh.edgeCount; triangle += 3) {
    const a = starts[triangle];
    const b = starts[triangle + 1];
    const c = starts[triangle + 2];
    if (Math.max(a, b, c) < firstNew || !geometry.isShort(triangle, edge)) continue;
    if (!cols.select(xyz[a], xyz[b], xyz[c]) || !rows.select(xyz[a + 1], xyz[b + 1], xyz[c + 1])) continue;
    if (disk.circumscribe(mesh, geometry.leadingEdge(triangle)).diameter > WIDEST_CIRCLE * edge) continue;
    for (let row = rows.first; row < rows.end; row++) {
      for (let col = cols.first; col < cols.end; col++) {
        const x = xs[col];
        const y = ys[row];
        if (geometry.turn(a, b, x, y) < 0 || geometry.turn(b, c, x, y) < 0 || geometry.turn(c, a, x, y) < 0) continue;
        const height = geometry.heightIn(triangle, x, y, edge);
        if (!(out[row * xs.length + col] >= height)) out[row * xs.length + col] = height;
      }
    }
  }
}

/** The centres of columns or rows, which rise or fall in about even steps. */
class Centres {
  /** The run that `select` found. */
  first = 0;
  end = 0;
  readonly #sign: number;
  readonly #rising: Float64Array;
  readonly #perUnit: number;

  constructor(centres: Float64Array) {
    const span = centres[centres.length - 1] - centres[0];
    this.#sign = span < 0 ? -1 : 1;
    this.#rising = centres.map((centre) => this.#sign * centre);
    this.#perUnit = span === 0 ? 0 : (centres.length - 1) / Math.abs(span);
  }

  /** Finds those from the least to the greatest of three coordinates, and tells whether there are any. */
  select(a: number, b: number, c: number): boolean {
    const sign = this.#sign;
    const rising = this.#rising;
    const least = Math.min(sign * a, sign * b, sign * c);
    const most = Math.max(sign * a, sign * b, sign * c);
    let at = Math.min(Math.max((least - rising[0]) * this.#perUnit, 0), rising.length) | 0;
    while (at > 0 && rising[at - 1] >= least) at--;
    while (at < rising.length && rising[at] < least) at++;
    this.first = at;
    while (at < rising.length && rising[at] <= most) at++;
    this.end = at;
    return at > this.first;
  }
}
