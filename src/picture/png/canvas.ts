import { setPixel } from '../look/paint.ts';
import type { Colour } from '../look/ramps.ts';

/** A closed outline as x, y pairs. */
export type Ring = readonly number[];

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Rectangle extends Size {
  readonly x: number;
  readonly y: number;
}

export const PAPER: Colour = 0xffffff;
export const INK: Colour = 0x1f2630;
export const PALE_INK: Colour = 0x566070;

/** Scan lines per row of pixels. Along a line, coverage is exact. */
const SUBROWS = 8;

/** The stretches of the line at height `y` that lie inside the rings, by the non-zero winding rule. */
function spansAt(rings: readonly Ring[], y: number): [number, number][] {
  const crossings: { x: number; turn: number }[] = [];
  for (const ring of rings) {
    for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
      if (ring[j + 1] <= y === ring[i + 1] <= y) continue;
      const rise = ring[i + 1] - ring[j + 1];
      crossings.push({ x: ring[j] + ((y - ring[j + 1]) / rise) * (ring[i] - ring[j]), turn: Math.sign(rise) });
    }
  }
  crossings.sort((a, b) => a.x - b.x);
  const spans: [number, number][] = [];
  let winding = 0;
  for (const [i, { x, turn }] of crossings.entries()) {
    if (winding !== 0) spans.push([crossings[i - 1].x, x]);
    winding += turn;
  }
  return spans;
}

/** An RGBA image that starts as white paper. Whatever falls outside it is cut off. */
export class Canvas implements Size {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint8ClampedArray;

  constructor({ width, height }: Size) {
    this.width = width;
    this.height = height;
    this.pixels = new Uint8ClampedArray(width * height * 4).fill(255);
  }

  /** Edges snap to whole pixels, which keeps thin lines sharp. */
  fillRectangle({ x, y, width, height }: Rectangle, colour: Colour): void {
    const [left, right] = [Math.max(0, Math.round(x)), Math.min(this.width, Math.round(x + width))];
    for (let row = Math.max(0, Math.round(y)); row < Math.min(this.height, Math.round(y + height)); row++) {
      for (let col = left; col < right; col++) setPixel(this.pixels, row * this.width + col, colour);
    }
  }

  /** Fills the rectangle and a line of one pixel around it. */
  fillFramed(box: Rectangle, colour: Colour): void {
    this.fillRectangle({ x: box.x - 1, y: box.y - 1, width: box.width + 2, height: box.height + 2 }, INK);
    this.fillRectangle(box, colour);
  }

  /** Fills a shape with smooth edges. */
  fillShape(rings: readonly Ring[], colour: Colour): void {
    const heights = rings.flatMap((ring) => ring.filter((_, i) => i % 2 === 1));
    const bottom = Math.min(this.height, Math.max(...heights));
    for (let row = Math.max(0, Math.floor(Math.min(...heights))); row < bottom; row++) {
      const coverage = new Map<number, number>();
      for (let subrow = 0.5; subrow < SUBROWS; subrow++) {
        for (const [from, to] of spansAt(rings, row + subrow / SUBROWS)) {
          for (let col = Math.max(0, Math.floor(from)); col < Math.min(this.width, to); col++) {
            coverage.set(col, (coverage.get(col) ?? 0) + (Math.min(to, col + 1) - Math.max(from, col)) / SUBROWS);
          }
        }
      }
      for (const [col, share] of coverage) this.#blend(row * this.width + col, colour, share);
    }
  }

  #blend(at: number, colour: Colour, share: number): void {
    for (let channel = 0; channel < 3; channel++) {
      const i = at * 4 + channel;
      this.pixels[i] += (((colour >> (16 - channel * 8)) & 255) - this.pixels[i]) * share;
    }
  }
}
