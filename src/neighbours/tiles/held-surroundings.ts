// The surroundings that a held cloud gives an algorithm.

import { SpillReader } from '../../base/spill/store.ts';
import { LEAF, PLACE } from '../../points/held/leaves.ts';
import { type Takers, takersTable } from '../../points/held/marks.ts';
import { numbersIn } from '../../points/held/part.ts';
import { FIRST_RETURN, LAST_RETURN, type PointSet, type Rect, type Surroundings } from '../surroundings.ts';
import { type Atlas, meets } from './atlas.ts';
import { Gathered, pointArrays } from './gathered.ts';

/** Points of one part, in input order. */
export interface Piece extends PointSet {
  readonly part: number;
  /** The number in the whole cloud of the part's first point. */
  readonly first: number;
  /** Of each point in its part. */
  readonly positions: Uint32Array;
}

export interface HeldSurroundings extends Surroundings {
  scan(rect: Rect, visit: (piece: Piece) => void): void;
}

type Arrays = Pick<Piece, 'x' | 'y' | 'z' | 'returns' | 'positions'>;

export function surroundingsOf(atlas: Atlas, takers: Takers): HeldSurroundings {
  const { parts, bounds, store } = atlas.data;
  const table = takersTable(takers);
  const reader = new SpillReader(store);
  const largest = parts.reduce((most, { count }) => Math.max(most, count), 0);
  /** A bit for each point of a part. Leaves are in no order, so points are put at their positions and then closed up. */
  const found = new Int32Array(Math.ceil(largest / 32));
  /** A visit may scan again, and then needs arrays of its own. */
  const spares: Arrays[] = [];

  function readPart(part: number, rect: Rect, into: Arrays): number {
    const leaves = atlas.leavesOf(part);
    let marks: Uint16Array | undefined;
    for (let at = 0; at < leaves.length; at += LEAF) {
      if (!meets(leaves, at, rect)) continue;
      const start = at > 0 ? leaves[at - 1] : 0;
      while (at + LEAF < leaves.length && meets(leaves, at + LEAF, rect)) at += LEAF;
      const stretch = {
        position: parts[part].places.position + 8 * PLACE * start,
        length: 8 * PLACE * (leaves[at + 4] - start),
      };
      marks ??= atlas.marksOf(part);
      pick(numbersIn(reader.bytes(stretch)), rect, marks, table, found, into);
    }
    return marks ? closeUp(found, marks, into) : 0;
  }

  const scan: HeldSurroundings['scan'] = (rect, visit) => {
    const arrays = spares.pop() ?? { ...pointArrays(largest), positions: new Uint32Array(largest) };
    const { x, y, z, returns, positions } = arrays;
    for (const part of atlas.partsIn(rect)) {
      const count = readPart(part, rect, arrays);
      // Spelt out, since spreading gives pieces ever new shapes, which slows all that reads them.
      if (count > 0) visit({ count, x, y, z, returns, positions, part, first: parts[part].first });
    }
    spares.push(arrays);
  };

  return {
    bounds,
    scan,
    gather(rect) {
      const points = new Gathered();
      scan(rect, (piece) => points.add(piece));
      return points.all();
    },
  };
}

function pick(
  places: Float64Array,
  rect: Rect,
  marks: Uint16Array,
  table: Uint8Array,
  found: Int32Array,
  into: Arrays,
): void {
  const { west, south, east, north } = rect;
  const { x: xs, y: ys, z: zs } = into;
  for (let at = 0; at < places.length; at += PLACE) {
    const x = places[at];
    const y = places[at + 1];
    const position = places[at + 3] | 0;
    if (!(x >= west && x < east && y >= south && y < north) || table[marks[position]] === 0) continue;
    xs[position] = x;
    ys[position] = y;
    zs[position] = places[at + 2];
    found[position >> 5] |= 1 << position;
  }
}

/** Moves the points that were found to the front, clears `found`, and returns how many there are. */
function closeUp(found: Int32Array, marks: Uint16Array, { x, y, z, returns, positions }: Arrays): number {
  let count = 0;
  for (let word = 0; word * 32 < marks.length; word++) {
    for (let bits = found[word]; bits !== 0; bits &= bits - 1) {
      const position = word * 32 + 31 - Math.clz32(bits & -bits);
      x[count] = x[position];
      y[count] = y[position];
      z[count] = z[position];
      // A mark has the bits of `returns` in the same places.
      returns[count] = marks[position] & (FIRST_RETURN | LAST_RETURN);
      positions[count++] = position;
    }
    found[word] = 0;
  }
  return count;
}
