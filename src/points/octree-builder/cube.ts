// Where the nodes of an octree lie. Places are counted in units, the finest step of the three coordinates, from the LAS
// offset. From depth 3 down, a node starts at a multiple of its side, so trees over different points agree on them.
import type { Box } from '../../region/box.ts';
import type { NodeKey } from '../octree.ts';
import type { RecordLayout } from '../records/layout.ts';
import type { Triple } from '../source.ts';

/** Its side is 2^level units. */
export interface NodeCube {
  readonly origin: Triple;
  readonly level: number;
}

export interface PlaceScale {
  readonly unit: number;
  /** The units in one stored step of each axis. */
  readonly factors: Triple;
  readonly offsets: Triple;
}

/** A node samples 2^7 = 128 cells along each axis. */
export const SPAN_LEVELS = 7;
export const ALIGNED_DEPTH = 3;
/** Added to every place. No halving reaches a third, so no reader's rounding can move a point out of its node. */
export const OFF_EDGE = 1 / 3;

export const eachAxis = (value: (axis: number) => number): Triple => [value(0), value(1), value(2)];

export function placeScaleOf({ fields }: RecordLayout): PlaceScale {
  // An empty LAS file may state a scale of 0.
  const scales = eachAxis((axis) => fields[axis].scale || 1);
  const unit = Math.min(...scales.map(Math.abs));
  return {
    unit,
    factors: eachAxis((axis) => scales[axis] / unit),
    offsets: eachAxis((axis) => fields[axis].offset ?? 0),
  };
}

/** The places of points whose stored coordinates run from `min` to `max`. */
export function placesOf({ factors }: PlaceScale, { min, max }: Record<'min' | 'max', ArrayLike<number>>): Box {
  const ends = (axis: number): number[] => [min[axis], max[axis]].map((stored) => stored * factors[axis] + OFF_EDGE);
  return { min: eachAxis((axis) => Math.min(...ends(axis))), max: eachAxis((axis) => Math.max(...ends(axis))) };
}

export function coordinateOf({ unit, offsets }: PlaceScale, axis: number, place: number): number {
  return offsets[axis] + (place - OFF_EDGE) * unit;
}

export function placeOf({ unit, offsets }: PlaceScale, axis: number, coordinate: number): number {
  return (coordinate - offsets[axis]) / unit + OFF_EDGE;
}

export function extentOfCube(scale: PlaceScale, { origin, level }: NodeCube): Box {
  const corner = (reach: number): Triple => eachAxis((axis) => coordinateOf(scale, axis, origin[axis] + reach));
  return { min: corner(0), max: corner(2 ** level) };
}

export function cubeOfExtent(scale: PlaceScale, { min, max }: Box): NodeCube {
  return {
    origin: eachAxis((axis) => Math.round(placeOf(scale, axis, min[axis])) + 0),
    level: Math.round(Math.log2((max[0] - min[0]) / scale.unit)),
  };
}

function holds({ origin, level }: NodeCube, { min, max }: Box): boolean {
  return origin.every((start, axis) => min[axis] >= start && max[axis] < start + 2 ** level);
}

export function cubeMeets({ origin, level }: NodeCube, { min, max }: Box): boolean {
  return origin.every((start, axis) => max[axis] >= start && min[axis] < start + 2 ** level);
}

/** The smallest root for a box. */
export function cubeAround(box: Box): NodeCube {
  for (let level = SPAN_LEVELS + ALIGNED_DEPTH; ; level++) {
    const step = 2 ** (level - ALIGNED_DEPTH);
    const cube = { origin: eachAxis((axis) => Math.floor(box.min[axis] / step) * step), level };
    if (holds(cube, box)) return cube;
  }
}

/** The root that holds a box too, and has `cube` as one of its nodes. */
export function grownTo(cube: NodeCube, box: Box): NodeCube {
  if (holds(cube, box)) return cube;
  const { origin, level } = cube;
  const moved = eachAxis((axis) => origin[axis] - (box.min[axis] < origin[axis] ? 2 ** level : 0));
  return grownTo({ origin: moved, level: level + 1 }, box);
}

/** Bit 0 of an octant is set for the upper half of x, bit 1 for y and bit 2 for z. */
export function childCube({ origin, level }: NodeCube, octant: number): NodeCube {
  return { origin: eachAxis((axis) => origin[axis] + ((octant >> axis) & 1) * 2 ** (level - 1)), level: level - 1 };
}

export function octantOf({ origin, level }: NodeCube, place: Triple): number {
  return origin.reduce((octant, start, axis) => octant | (Number(place[axis] >= start + 2 ** (level - 1)) << axis), 0);
}

export function nodeKey(root: NodeCube, { origin, level }: NodeCube): NodeKey {
  const [x, y, z] = eachAxis((axis) => Math.floor((origin[axis] - root.origin[axis]) / 2 ** level));
  return { depth: root.level - level, x, y, z };
}

export function cubeOfKey(root: NodeCube, { depth, x, y, z }: NodeKey): NodeCube {
  const level = root.level - depth;
  return { origin: eachAxis((axis) => root.origin[axis] + [x, y, z][axis] * 2 ** level), level };
}
