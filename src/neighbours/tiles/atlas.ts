// Where the points of a held cloud are: an index of its parts, and for each part its leaves.

import Flatbush from 'flatbush';
import { ArrayCache } from '../../base/cache.ts';
import { MEGABYTE } from '../../base/format.ts';
import { type SpillHandle, unspill } from '../../base/spill/store.ts';
import type { HeldCloud } from '../../points/held/held-cloud.ts';
import { LEAF } from '../../points/held/leaves.ts';
import { type HeldPart, marksOf } from '../../points/held/part.ts';
import { flatBox, isEmptyBox, NOWHERE } from '../../region/box.ts';
import { justAbove } from '../search/rects.ts';
import type { Rect } from '../surroundings.ts';

/** Plain data, for the setup of a task. */
export interface AtlasData {
  readonly store: SpillHandle;
  readonly bounds: Rect;
  /** `first` is the number of points in the parts before. */
  readonly parts: readonly (Pick<HeldPart, 'count' | 'places' | 'leaves' | 'marks' | 'box'> & {
    readonly first: number;
  })[];
}

export function atlasDataOf({ store, parts, extent }: HeldCloud): AtlasData {
  let before = 0;
  return {
    store,
    // A rect does not own its east and north edges.
    bounds: {
      west: extent.min[0],
      south: extent.min[1],
      east: justAbove(extent.max[0]),
      north: justAbove(extent.max[1]),
    },
    parts: parts.map(({ count, places, leaves, marks, box }) => {
      before += count;
      return { count, places, leaves, marks, box, first: before - count };
    }),
  };
}

const CACHE_BYTES = 4 * MEGABYTE;

export class Atlas {
  readonly data: AtlasData;
  readonly #index: Flatbush;
  readonly #leaves = new ArrayCache<number, Float64Array>(CACHE_BYTES);
  readonly #marks = new ArrayCache<number, Uint16Array>(2 * CACHE_BYTES);

  constructor(data: AtlasData) {
    this.data = data;
    // An index cannot be empty, nor hold an empty box. A part without leaves is passed over when it is found.
    const boxes = [...data.parts.map(({ box }) => box), NOWHERE].map((box) =>
      isEmptyBox(box) ? flatBox(0, 0, 0, 0) : box,
    );
    this.#index = new Flatbush(boxes.length);
    for (const { min, max } of boxes) this.#index.add(min[0], min[1], max[0], max[1]);
    this.#index.finish();
  }

  /** The parts that may have points in `rect`, in input order. */
  partsIn({ west, south, east, north }: Rect): number[] {
    return this.#index
      .search(west, south, east, north, (part) => this.data.parts[part]?.leaves.length > 0)
      .sort((a, b) => a - b);
  }

  /** Like the marks, they last until those of another part are asked for. */
  leavesOf(part: number): Float64Array {
    const { position, length } = this.data.parts[part].leaves;
    return this.#leaves.remember(part, () => unspill(this.data.store, position, new Float64Array(length / 8)));
  }

  marksOf(part: number): Uint16Array {
    return this.#marks.remember(part, () => marksOf(this.data.store, this.data.parts[part]));
  }

  /** About how many points are in `rect`. It is 0 only if there are none. */
  estimate(rect: Rect): number {
    let count = 0;
    for (const part of this.partsIn(rect)) {
      const leaves = this.leavesOf(part);
      for (let at = 0, start = 0; at < leaves.length; start = leaves[at + 4], at += LEAF) {
        if (!meets(leaves, at, rect)) continue;
        const share =
          shareIn(leaves[at], leaves[at + 2], rect.west, rect.east) *
          shareIn(leaves[at + 1], leaves[at + 3], rect.south, rect.north);
        count += Math.max(1, share * (leaves[at + 4] - start));
      }
    }
    return count;
  }
}

/** Whether the leaf at `at` may have points in `rect`. */
export function meets(leaves: Float64Array, at: number, { west, south, east, north }: Rect): boolean {
  return leaves[at] < east && leaves[at + 2] >= west && leaves[at + 1] < north && leaves[at + 3] >= south;
}

function shareIn(low: number, high: number, from: number, to: number): number {
  return high > low ? (Math.min(high, to) - Math.max(low, from)) / (high - low) : 1;
}
