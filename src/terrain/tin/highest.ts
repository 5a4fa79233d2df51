import { PointList } from '../../neighbours/search/point-list.ts';
import { FIRST_RETURN, type Rect, type Surroundings } from '../../neighbours/surroundings.ts';

/**
 * Of the first returns in `rect` from the height `least` up, the highest in each square of a lattice at the origin.
 * Of those equally high it is the least in x and y.
 */
export function highestInCells(around: Surroundings, rect: Rect, side: number, least: number): PointList {
  const kept = new PointList();
  // Open addressing. A slot holds the number of a kept point, from 1.
  let slots = new Int32Array(1024);
  const slotOf = (x: number, y: number): number => {
    const col = Math.floor(x / side);
    const row = Math.floor(y / side);
    const hash = Math.imul(Math.imul(col, 0x2c1b3c6d) ^ row, 0x9e3779b1);
    for (let slot = hash >>> (Math.clz32(slots.length) + 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const at = slots[slot] - 1;
      if (at < 0 || (Math.floor(kept.x[at] / side) === col && Math.floor(kept.y[at] / side) === row)) return slot;
    }
  };
  around.scan(rect, ({ count, x, y, z, returns }) => {
    for (let i = 0; i < count; i++) {
      if (!(returns[i] & FIRST_RETURN) || z[i] < least) continue;
      if (2 * kept.count > slots.length) {
        slots = new Int32Array(4 * slots.length);
        for (let at = 0; at < kept.count; at++) slots[slotOf(kept.x[at], kept.y[at])] = at + 1;
      }
      const slot = slotOf(x[i], y[i]);
      const at = slots[slot] - 1;
      if (at < 0) {
        kept.push(x[i], y[i], z[i]);
        slots[slot] = kept.count;
      } else if ((z[i] - kept.z[at] || kept.x[at] - x[i] || kept.y[at] - y[i]) > 0) {
        kept.x[at] = x[i];
        kept.y[at] = y[i];
        kept.z[at] = z[i];
      }
    }
  });
  return kept;
}
