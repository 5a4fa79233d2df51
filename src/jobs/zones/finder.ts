import { insideTest } from '../../region/polygon/filter.ts';
import { type BoxGrid, boxGridOf, cellOf, finerAt } from './box-grid.ts';
import { polygonOfZone, type Zones } from './zones.ts';

/** With fewer edges than this, remembering answers in a grid saves nothing. */
const MANY_EDGES = 256;
const MOST_CELLS_ACROSS = 1024;

/** Finds the zones of a batch of points. Hit `h` says that point `points[h]` is in zone `zones[h]`. */
export class ZoneFinder {
  points = new Uint32Array(0);
  zones = new Uint32Array(0);
  readonly #all: Zones;
  readonly #grid: BoxGrid;
  /** Of a circle; 0 for any other zone. */
  readonly #squaredRadii: Float64Array;
  /** Each is made when the first point comes near. */
  readonly #tests: (ReturnType<typeof insideTest> | undefined)[];

  constructor(all: Zones) {
    const { count, firsts, boxes, buffers } = all;
    const enclosing = firsts
      .subarray(0, count)
      .map((_, zone) => zone)
      .filter((zone) => firsts[zone + 1] > firsts[zone]);
    this.#all = all;
    this.#grid = boxGridOf(boxes, enclosing);
    this.#squaredRadii = buffers.map((buffer, zone) => (firsts[zone + 1] - firsts[zone] === 1 ? buffer * buffer : 0));
    this.#tests = new Array(count).fill(undefined);
  }

  /** Returns the number of hits, which are in the order of the points. One whose `values` is not finite has none. */
  find(xs: Float64Array, ys: Float64Array, values: Float64Array, count: number): number {
    const { boxes, centres } = this.#all;
    const squaredRadii = this.#squaredRadii;
    let hits = 0;
    for (let i = 0; i < count; i++) {
      const x = xs[i];
      const y = ys[i];
      let grid = this.#grid;
      let cell = cellOf(grid, x, y);
      for (let finer = finerAt(grid, cell); finer; finer = finerAt(grid, cell)) {
        grid = finer;
        cell = cellOf(grid, x, y);
      }
      const { starts, members } = grid;
      for (let at = starts[cell], end = starts[cell + 1]; at < end; at++) {
        const zone = members[at];
        if (squaredRadii[zone] > 0) {
          const dx = x - centres[2 * zone];
          const dy = y - centres[2 * zone + 1];
          if (!(dx * dx + dy * dy <= squaredRadii[zone])) continue;
        } else {
          const box = 4 * zone;
          if (x < boxes[box] || y < boxes[box + 1] || x > boxes[box + 2] || y > boxes[box + 3]) continue;
          if (!(this.#tests[zone] ?? this.#compile(zone))(x, y)) continue;
        }
        if (!Number.isFinite(values[i])) break;
        if (hits === this.points.length) this.#grow(count);
        this.points[hits] = i;
        this.zones[hits++] = zone;
      }
    }
    return hits;
  }

  #compile(zone: number): ReturnType<typeof insideTest> {
    const polygon = polygonOfZone(this.#all, zone);
    const edges = polygon.parts.length;
    const across = edges < MANY_EDGES ? 1 : Math.min(Math.ceil(4 * Math.sqrt(edges)), MOST_CELLS_ACROSS);
    this.#tests[zone] = insideTest(polygon, across);
    return this.#tests[zone];
  }

  #grow(least: number): void {
    const grown = (old: Uint32Array): Uint32Array<ArrayBuffer> => {
      const room = new Uint32Array(Math.max(2 * old.length, least));
      room.set(old);
      return room;
    };
    [this.points, this.zones] = [grown(this.points), grown(this.zones)];
  }
}
