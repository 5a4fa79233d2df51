/** Deflate's literals, its end of a block, and its lengths. */
export const SYMBOLS: u32 = 286;
/** Four codes and the rest of a byte then fit in 64 bits. */
const LONGEST: u32 = 14;

/** For the leaves in ascending order and then the joins: a weight above a symbol, and a parent and later a depth. */
const NODES = memory.data(8 * 2 * 286);
const PARENTS = memory.data(4 * 2 * 286);
const NEXT_CODES = memory.data(4 * 16);

function weightOf(node: u32): u64 {
  return load<u64>(NODES + (node << 3)) >> 16;
}

function sortLeaves(counts: usize, flattening: u32): u32 {
  let leaves: u32 = 0;
  for (let symbol: u32 = 0; symbol < SYMBOLS; symbol++) {
    const count = load<u32>(counts + (symbol << 2));
    if (count === 0) continue;
    const leaf = (u64(max(count, flattening)) << 16) | symbol;
    let at = NODES + (leaves++ << 3);
    for (; at > NODES && load<u64>(at - 8) > leaf; at -= 8) store<u64>(at, load<u64>(at - 8));
    store<u64>(at, leaf);
  }
  return leaves;
}

/** Leaves the depth of each leaf in PARENTS, and returns the greatest. Joins arise in order of weight. */
function growTree(leaves: u32): u32 {
  const root: u32 = 2 * leaves - 2;
  let leaf: u32 = 0;
  let join = leaves;
  for (let next = leaves; next <= root; next++) {
    let weight: u64 = 0;
    for (let side = 0; side < 2; side++) {
      const child = leaf < leaves && (join === next || weightOf(leaf) <= weightOf(join)) ? leaf++ : join++;
      weight += weightOf(child);
      store<u32>(PARENTS + (child << 2), next);
    }
    store<u64>(NODES + (next << 3), weight << 16);
  }
  store<u32>(PARENTS + (root << 2), 0);
  for (let at = PARENTS + (root << 2); at > PARENTS; at -= 4)
    store<u32>(at - 4, load<u32>(PARENTS + (load<u32>(at - 4) << 2)) + 1);
  return load<u32>(PARENTS);
}

/** Deflate writes a code from its highest bit on. */
export function reversed(code: u32, length: u32): u32 {
  let result: u32 = 0;
  for (let bit: u32 = 0; bit < length; bit++) result = (result << 1) | ((code >> bit) & 1);
  return result;
}

/** Replaces each count, of which at least two are not 0, with 256 times its canonical code plus that code's length. */
export function assignCodes(counts: usize): void {
  let leaves = sortLeaves(counts, 1);
  // Raising the rarest counts makes the tree shallower.
  for (let flattening: u32 = 4; growTree(leaves) > LONGEST; flattening *= 4) leaves = sortLeaves(counts, flattening);

  memory.fill(NEXT_CODES, 0, 4 * 16);
  for (let leaf: u32 = 0; leaf < leaves; leaf++) {
    const length = load<u32>(PARENTS + (leaf << 2));
    store<u32>(counts + (u32(load<u16>(NODES + (leaf << 3))) << 2), length);
    store<u32>(NEXT_CODES + (length << 2), load<u32>(NEXT_CODES + (length << 2)) + 1);
  }
  for (let length: u32 = 1, code: u32 = 0; length <= LONGEST; length++) {
    const ofLength = load<u32>(NEXT_CODES + (length << 2));
    store<u32>(NEXT_CODES + (length << 2), code);
    code = (code + ofLength) << 1;
  }
  for (let at = counts; at < counts + (SYMBOLS << 2); at += 4) {
    const length = load<u32>(at);
    if (length === 0) continue;
    const code = load<u32>(NEXT_CODES + (length << 2));
    store<u32>(NEXT_CODES + (length << 2), code + 1);
    store<u32>(at, (reversed(code, length) << 8) | length);
  }
}
