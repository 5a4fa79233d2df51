// What has not been read of the land around a tile, as a tree of blocks. Only blocks that a disk touches are read:
// near ones first, and crowded ones as a sample first, since either may shrink the disks that touch the rest.

import { type Coordinates, PointList } from '../../neighbours/search/point-list.ts';
import { gapBetween, halvesOf, longerSide, rectsAround, sharedRect } from '../../neighbours/search/rects.ts';
import { grown, type Rect, type Surroundings } from '../../neighbours/surroundings.ts';
import type { Disk } from './disk.ts';
import { sampleBlock } from './sample-block.ts';

/** In spacings of the tile's points: the margin that is read unasked, and the side of a block beyond it. */
const MARGIN = 5;
const BLOCK_SIDE = 16;
/** More points than these are sampled. */
const MOST_IN_MARGIN = 16_384;
const MOST_IN_BLOCK = 384;

interface Block {
  readonly rect: Rect;
  /** From the tile. */
  readonly gap: number;
  /** The rest of a sample, which needs no cutting to size. */
  readonly isRest: boolean;
  /** What is unread of it, once it has been cut or read. */
  parts: Block[] | undefined;
  /** The latest round in which all of it was asked for. */
  round: number;
}

export class Outskirts {
  readonly #tile: Rect;
  readonly #around: Surroundings;
  readonly #root: Block;
  readonly #side: number;
  readonly #longestStep: number;
  readonly #found = new PointList();
  #asked: Block[];
  #round = 0;
  /** Blocks further from the tile wait for a later round. */
  #horizon = 0;

  /** `count` is the number of points in the tile. The first `read` gives the margin. */
  constructor(tile: Rect, around: Surroundings, seen: Rect, count: number) {
    const spacing = longerSide(tile) / Math.sqrt(Math.max(count, 128 * 128));
    const limit = sharedRect(seen, around.bounds);
    const margin = grown(tile, MARGIN * spacing);
    this.#tile = tile;
    this.#around = around;
    this.#side = BLOCK_SIDE * spacing;
    this.#longestStep = Math.max((tile.west - seen.west) / 8, this.#side);
    this.#asked = rectsAround(tile, sharedRect(margin, limit)).map((rect) => this.#block(rect));
    this.#root = this.#block(limit);
    this.#root.parts = [...this.#asked, ...rectsAround(margin, limit).map((rect) => this.#block(rect))];
  }

  /** Whether the disk may hold unread points. If so, `read` brings them, or at least comes closer to them. */
  ask(disk: Disk): boolean {
    return !disk.isWithin(this.#tile) && this.#askOf(this.#root, disk);
  }

  /** The points last until the next call. */
  read(): Coordinates {
    const most = this.#round++ === 0 ? MOST_IN_MARGIN : MOST_IN_BLOCK;
    this.#found.count = 0;
    for (const block of this.#asked) {
      block.parts = sampleBlock(this.#around, block.rect, most, this.#found).map((rect) => this.#block(rect, true));
    }
    this.#asked = [];
    this.#horizon += Math.min(Math.max(this.#horizon, this.#side), this.#longestStep);
    return this.#found;
  }

  #block(rect: Rect, isRest = false): Block {
    return { rect, gap: gapBetween(rect, this.#tile), isRest, parts: undefined, round: -1 };
  }

  #askOf(block: Block, disk: Disk): boolean {
    if (block.parts?.length === 0 || !disk.touches(block.rect)) return false;
    if (block.round === this.#round || block.gap > this.#horizon) return true;
    if (!block.parts && this.#isSmallEnough(block, disk)) {
      block.round = this.#round;
      this.#asked.push(block);
      return true;
    }
    block.parts ??= halvesOf(block.rect).map((rect) => this.#block(rect));
    let [isTouched, isAllAsked, isAllRead] = [false, true, true];
    for (const part of block.parts) {
      if (this.#askOf(part, disk)) isTouched = true;
      if (part.parts?.length === 0) continue;
      isAllRead = false;
      if (part.round !== this.#round && part.gap <= this.#horizon) isAllAsked = false;
    }
    if (isAllRead) block.parts = [];
    // Spares the disks that follow the way down. It may keep one of them waiting, but only while something is read.
    else if (isAllAsked && block.parts.some((part) => part.round === this.#round)) block.round = this.#round;
    return isTouched;
  }

  /** The inside of a disk is likely to be empty, and its rim to run along a shore. */
  #isSmallEnough({ rect, gap, isRest }: Block, disk: Disk): boolean {
    const side = longerSide(rect);
    if (isRest || side <= Math.max(this.#side, gap / 8)) return true;
    return side <= Math.min(gap, this.#longestStep) && disk.covers(rect);
  }
}
