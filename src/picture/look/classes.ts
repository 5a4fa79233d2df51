import type { Colour } from './ramps.ts';

/** The classes of LAS 1.4 (ASPRS), in the colours that lidar software commonly gives them. */
const ASPRS: Readonly<Record<number, readonly [name: string, colour: Colour]>> = {
  0: ['Never classified', 0xd0d0d0],
  1: ['Unclassified', 0xa0a0a0],
  2: ['Ground', 0xb98b56],
  3: ['Low vegetation', 0xb5dd8b],
  4: ['Medium vegetation', 0x5cb454],
  5: ['High vegetation', 0x1d6f37],
  6: ['Building', 0xd9432f],
  7: ['Low point (noise)', 0xe23fd0],
  8: ['Model key point', 0xf2a900],
  9: ['Water', 0x2f7fd6],
  10: ['Rail', 0x6b3f2a],
  11: ['Road surface', 0x50545a],
  12: ['Overlap', 0xe9dfa7],
  13: ['Wire guard', 0xfff04d],
  14: ['Wire conductor', 0xf5c518],
  15: ['Transmission tower', 0x7b4ab8],
  16: ['Wire connector', 0x35d0d6],
  17: ['Bridge deck', 0x7f8fd8],
  18: ['High noise', 0xff8fc0],
  19: ['Overhead structure', 0xf07f2e],
  20: ['Ignored ground', 0xdcc3a0],
  21: ['Snow', 0xdcf0fa],
  22: ['Temporal exclusion', 0x8c2f55],
};

export const LAST_ASPRS_CLASS = 22;
const FIRST_USER_CLASS = 64;
const OTHER_COLOURS = [0x1b9e9e, 0xb0589a, 0x9a9a1e, 0x23408e, 0xf29e8e, 0x8fd0c0, 0xc0a8e8];

export function className(code: number): string {
  return ASPRS[code]?.[0] ?? (code < FIRST_USER_CLASS ? 'Reserved' : 'User defined');
}

export function classColour(code: number): Colour {
  return ASPRS[code]?.[1] ?? OTHER_COLOURS[Math.abs(code) % OTHER_COLOURS.length];
}

export interface ClassShare {
  readonly code: number;
  /** Of the cells that are not null, from 0 to 1. */
  readonly share: number;
  /** In place of ASPRS's name. */
  readonly label?: string;
}

/** The classes that occur, in order; undefined if some value cannot be one. Given `most`, any whole number can. */
export function tallyClasses(values: ArrayLike<number>, most?: number): ClassShare[] | undefined {
  const counts = new Map<number, number>();
  let total = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (Number.isNaN(value)) continue;
    if (most ? !Number.isInteger(value) || counts.size > most : (value & 255) !== value) return undefined;
    counts.set(value, (counts.get(value) ?? 0) + 1);
    total++;
  }
  return Array.from(counts, ([code, count]) => ({ code, share: count / total })).sort((a, b) => a.code - b.code);
}

export function formatShare(share: number): string {
  return share < 0.001 ? '<0.1%' : `${(share * 100).toFixed(1)}%`;
}
