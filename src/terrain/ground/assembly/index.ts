// Grey-scale opening of a grid by an octagon, four cells at a time. ../opening.ts fills the memory.
//
// A grid is one row after another, so a neighbour is at a fixed offset. The caller leaves a margin of void cells as
// wide as the largest radius. Heights are whole numbers, and a dilation is the erosion of their complements.

export const VOID = i32.MAX_VALUE;

/** Sizes in bytes. */
let row: usize = 0;
let size: usize = 0;
/** Addresses of grids. */
export let surface: usize = 0;
export let lowered: usize = 0;
let first: usize = 0;
let second: usize = 0;

/** Makes `surface` void and `lowered` zero. False if there is no memory for them. */
export function reserve(cols: i32, rows: i32, radius: i32): bool {
  row = 4 * cols;
  size = (row * rows + 15) & ~15;
  // Sweeps read past both ends of a grid.
  const guard = ((row + 4) * (radius + 2) + 15) & ~15;
  surface = (__heap_base + 15) & ~15;
  first = surface + size + guard;
  second = first + size + guard;
  lowered = second + size + guard;
  const missing = i32((lowered + size + 0xffff) >> 16) - memory.size();
  if (missing > 0 && memory.grow(missing) < 0) return false;
  for (let at = surface; at < lowered; at += 16) v128.store(at, i32x4.splat(VOID));
  memory.fill(lowered, 0, size);
  return true;
}

/** Opens `surface`, and sets bits in `lowered` where that takes more than `limit` off it. */
export function open(radius: i32, limit: i32): void {
  memory.copy(first, surface, size);
  erodeAndInvert(first, second, radius);
  erodeAndInvert(second, first, radius);
  for (let at: usize = 0; at < size; at += 16) {
    const opened = v128.load(first + at);
    const isLowered = i32x4.gt_s(i32x4.sub(v128.load(surface + at), opened), i32x4.splat(limit));
    v128.store(lowered + at, v128.or(v128.load(lowered + at), isLowered));
    v128.store(surface + at, opened);
  }
}

/** The octagon is the sum of four lines and a cross. This spoils `from`. */
function erodeAndInvert(from: usize, to: usize, radius: i32): void {
  const straight = i32(Math.round(radius * (Math.SQRT2 - 1)));
  const diagonal = radius - straight - 1;
  erodeAlong(from, 4, 2 * straight);
  erodeAlong(from, row, 2 * straight);
  erodeAlong(from, row + 4, diagonal);
  erodeAlong(from, row - 4, diagonal);
  // The lines start at their cell instead of being centred on it.
  const centre = from - row * (straight + diagonal) - 4 * straight;
  const empty = i32x4.splat(VOID);
  for (let at: usize = 0; at < size; at += 16) {
    const cell = centre + at;
    const least = i32x4.min_s(
      leastOf(cell - 4, cell, cell + 4),
      i32x4.min_s(v128.load(cell - row), v128.load(cell + row)),
    );
    v128.store(to + at, v128.bitselect(empty, v128.not(least), i32x4.eq(v128.load(surface + at), empty)));
  }
}

/** Gives each cell the least of itself and the next `steps` cells along a line. A sweep triples the cells covered. */
function erodeAlong(grid: usize, step: usize, steps: i32): void {
  const end = grid + size;
  for (let covered = 1; covered <= steps; covered *= 3) {
    const near = step * min(covered, steps + 1 - covered);
    const far = step * min(2 * covered, steps + 1 - covered);
    for (let at = grid; at < end; at += 16) v128.store(at, leastOf(at, at + near, at + far));
  }
}

function leastOf(a: usize, b: usize, c: usize): v128 {
  return i32x4.min_s(i32x4.min_s(v128.load(a), v128.load(b)), v128.load(c));
}
