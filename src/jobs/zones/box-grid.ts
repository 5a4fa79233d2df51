// A grid whose cells list the boxes that reach them. A cell that is crowded with small boxes has a grid of its own, so
// that plots in clusters far apart cost no more than even ones.

const CELLS_PER_BOX = 16;
const MOST_CELLS = 2 ** 20;
/** Bounds the memory when boxes are large and overlap. */
const CELLS_REACHED_PER_BOX = 64;
const CROWD = 8;
const DEEPEST = 4;

type Extent = readonly [west: number, south: number, east: number, north: number];

/** Cell `c` has the boxes `members[starts[c]..starts[c + 1])`, in ascending order. */
export interface BoxGrid {
  readonly west: number;
  readonly south: number;
  /** Cells per unit of length. */
  readonly scale: number;
  readonly across: number;
  readonly down: number;
  readonly starts: Uint32Array;
  readonly members: Uint32Array;
  readonly finer: Map<number, BoxGrid>;
}

type Lattice = Omit<BoxGrid, 'starts' | 'members' | 'finer'>;

/** It never falls as `offset` rises, so a point in a box is in one of that box's cells, whatever the rounding. */
function step(offset: number, scale: number, count: number): number {
  const steps = offset * scale;
  return steps >= count ? count - 1 : steps > 0 ? steps | 0 : 0;
}

export function cellOf({ west, south, scale, across, down }: Lattice, x: number, y: number): number {
  return step(y - south, scale, down) * across + step(x - west, scale, across);
}

/** The finer grid that a cell has, if any. */
export function finerAt({ starts, finer }: BoxGrid, cell: number): BoxGrid | undefined {
  return starts[cell + 1] - starts[cell] > CROWD ? finer.get(cell) : undefined;
}

/** `boxes` has west, south, east and north of each, and `chosen` says which of them to take. */
export function boxGridOf(boxes: Float64Array, chosen: Uint32Array): BoxGrid {
  return filled(latticeFor(boxes, chosen, extentOf(boxes, chosen)), boxes, chosen, 0);
}

function filled(lattice: Lattice, boxes: Float64Array, chosen: Uint32Array, depth: number): BoxGrid {
  const { west, south, scale, across, down } = lattice;
  const eachMembership = (visit: (cell: number, box: number) => void): void => {
    for (let at = chosen.length - 1; at >= 0; at--) {
      const [first, cols, rows] = cellsOf(lattice, boxes, chosen[at]);
      for (let row = 0; row < rows; row++)
        for (let col = 0; col < cols; col++) visit(first + row * across + col, chosen[at]);
    }
  };
  const starts = new Uint32Array(across * down + 1);
  eachMembership((cell) => starts[cell]++);
  for (let cell = 1; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
  const members = new Uint32Array(starts[across * down]);
  eachMembership((cell, box) => {
    members[--starts[cell]] = box;
  });

  const finer = new Map<number, BoxGrid>();
  const isSmall = (box: number): boolean =>
    Math.max(boxes[4 * box + 2] - boxes[4 * box], boxes[4 * box + 3] - boxes[4 * box + 1]) * scale < 1 / 2;
  for (let cell = 0; cell < across * down && depth < DEEPEST; cell++) {
    if (starts[cell + 1] - starts[cell] <= CROWD) continue;
    const crowd = members.subarray(starts[cell], starts[cell + 1]);
    const small = crowd.filter(isSmall);
    if (small.length > CROWD)
      finer.set(cell, filled(latticeFor(boxes, crowd, extentOf(boxes, small)), boxes, crowd, depth + 1));
  }
  return { west, south, scale, across, down, starts, members, finer };
}

function extentOf(boxes: Float64Array, chosen: Uint32Array): Extent {
  const least = (side: number): number => chosen.reduce((low, box) => Math.min(low, boxes[4 * box + side]), Infinity);
  const most = (side: number): number => chosen.reduce((high, box) => Math.max(high, boxes[4 * box + side]), -Infinity);
  return [least(0), least(1), most(2), most(3)];
}

/** The first cell that a box reaches, and how many columns and rows. */
function cellsOf(lattice: Lattice, boxes: Float64Array, box: number): [first: number, cols: number, rows: number] {
  const first = cellOf(lattice, boxes[4 * box], boxes[4 * box + 1]);
  const span = cellOf(lattice, boxes[4 * box + 2], boxes[4 * box + 3]) - first;
  return [first, (span % lattice.across) + 1, Math.floor(span / lattice.across) + 1];
}

function latticeFor(boxes: Float64Array, chosen: Uint32Array, [west, south, east, north]: Extent): Lattice {
  const [width, height] = [east - west, north - south];
  for (let cells = Math.min(CELLS_PER_BOX * chosen.length, MOST_CELLS); ; cells /= 4) {
    const scale = Math.min(Math.sqrt(cells / width / height), cells / Math.max(width, height));
    const [across, down] = [width, height].map((length) => (scale < Infinity && Math.ceil(length * scale)) || 1);
    const lattice = { west, south, scale, across, down };
    const reached = chosen.reduce((sum, box) => {
      const [, cols, rows] = cellsOf(lattice, boxes, box);
      return sum + cols * rows;
    }, 0);
    if (reached <= CELLS_REACHED_PER_BOX * chosen.length) return lattice;
  }
}
