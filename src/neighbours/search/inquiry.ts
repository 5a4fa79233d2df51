import type { PointSet, Rect } from '../surroundings.ts';
import type { Coordinates } from './point-list.ts';
import { PointTree, type TreeSearch } from './point-tree.ts';
import { paddedRadius } from './rects.ts';
import { type NumberColumn, Shortlist } from './shortlist.ts';

export interface NeighbourSearch extends TreeSearch {
  /** Picks further columns of the pieces that the surroundings show. */
  readonly carried?: (piece: PointSet) => readonly NumberColumn[];
}

/** The points found for one query, nearest first. It lasts until the visit ends. */
export interface Neighbourhood {
  readonly count: number;
  readonly squares: Float64Array;
  /** Rows of `columns`, which are x, y, z and those carried. */
  readonly indexes: Int32Array;
  readonly columns: readonly Float64Array[];
}

export type NeighbourVisit = (query: number, found: Neighbourhood) => void;

const LEAST_ROOM = 65_536;
const NOWHERE: Rect = { west: Infinity, south: Infinity, east: -Infinity, north: -Infinity };

/** A thread's tree and columns serve one inquiry after another. */
let sharedTree: PointTree | undefined;
const shortlist = new Shortlist();

/** Queries whose neighbours are still open. Of the points that it is shown it keeps only the best so far. */
export class Inquiry {
  readonly #queries: Coordinates;
  readonly #search: NeighbourSearch;
  readonly #visit: NeighbourVisit;
  #open: Int32Array;
  /** By query: a squared distance that none of its neighbours exceeds. */
  readonly #limits: Float64Array;
  #room: number;

  constructor(queries: Coordinates, search: NeighbourSearch, visit: NeighbourVisit) {
    this.#queries = queries;
    this.#search = search;
    this.#visit = visit;
    this.#open = new Int32Array(queries.count);
    for (let i = 0; i < queries.count; i++) this.#open[i] = i;
    this.#limits = new Float64Array(queries.count).fill((search.radius ?? Infinity) ** 2);
    this.#room = Math.max(2 * queries.count, LEAST_ROOM);
    shortlist.clear();
  }

  show(piece: PointSet): void {
    const given = [piece.x, piece.y, piece.z, ...(this.#search.carried?.(piece) ?? [])];
    for (let from = 0, to = 0; from < piece.count; from = to) {
      if (shortlist.count === this.#room) this.settle(NOWHERE);
      to = Math.min(piece.count, from + this.#room - shortlist.count);
      shortlist.append(given, from, to, this.#room);
    }
  }

  /**
   * Visits the queries that no point outside `shown` can matter to.
   * Returns where the neighbours of the others can be, if any are left.
   */
  settle(shown: Rect): Rect | undefined {
    const [x, y, z] = shortlist.columns;
    sharedTree ??= new PointTree();
    sharedTree.begin({ count: shortlist.count, x, y, z }, this.#queries, this.#open, this.#search);
    const needed = Float64Array.of(Infinity, Infinity, -Infinity, -Infinity);
    this.#open = this.#open.subarray(0, this.#answer(sharedTree, shown, needed));
    shortlist.dropUnmarked();
    this.#room = Math.max(this.#room, 2 * shortlist.count);
    const [west, south, east, north] = needed;
    return this.#open.length > 0 ? { west, south, east, north } : undefined;
  }

  /** Moves the queries that stay open to the front, widens `needed` for them, and returns how many they are. */
  #answer(tree: PointTree, shown: Rect, needed: Float64Array): number {
    const { x, y } = this.#queries;
    const { count: wanted, anyWillDo = false } = this.#search;
    const { columns, marks } = shortlist;
    const [open, limits] = [this.#open, this.#limits];
    const found = { count: 0, squares: tree.squares, indexes: tree.indexes, columns };

    let left = 0;
    for (let at = 0; at < open.length; at++) {
      const i = open[at];
      found.count = tree.findNext(limits[i]);
      found.squares = tree.squares;
      found.indexes = tree.indexes;
      const isFull = found.count === wanted;
      const limit = isFull ? found.squares[wanted - 1] : limits[i];
      const room = Math.min(x[i] - shown.west, shown.east - x[i], y[i] - shown.south, shown.north - y[i]);
      if ((isFull && anyWillDo) || room === Infinity || (room > 0 && room * room > limit)) {
        this.#visit(i, found);
        continue;
      }
      open[left++] = i;
      limits[i] = limit;
      for (let rank = 0; rank < found.count; rank++) marks[found.indexes[rank]] = 1;
      const radius = paddedRadius(Math.sqrt(limit), x[i], y[i]);
      needed[0] = Math.min(needed[0], x[i] - radius);
      needed[1] = Math.min(needed[1], y[i] - radius);
      needed[2] = Math.max(needed[2], x[i] + radius);
      needed[3] = Math.max(needed[3], y[i] + radius);
    }
    return left;
  }
}
