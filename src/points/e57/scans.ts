// What the XML section says of each scan.
import { PointbinError } from '../../base/errors.ts';
import type { Pose } from '../scanner.ts';
import { damagedE57 } from './pages.ts';
import { type E57Element, xmlChild } from './xml.ts';

/** One field of the points, which has a stream of bits to itself. */
export interface Stream {
  readonly name: string;
  /** Its place among the streams of a packet. */
  readonly index: number;
  readonly bits: number;
  readonly isFloat: boolean;
  /** An integer is `(stored + minimum) * scale + offset`. */
  readonly minimum: bigint;
  readonly scale: number;
  readonly offset: number;
  /** Of intensity and colours: the least and greatest value that the sensor gives, if known. */
  readonly limits?: readonly [number, number];
}

export interface E57Scan {
  /** From 1. */
  readonly number: number;
  readonly count: number;
  /** The physical offset of its section. */
  readonly offset: number;
  /** Those that hold numbers, of `streamCount` in all. */
  readonly streams: readonly Stream[];
  readonly streamCount: number;
  readonly isSpherical: boolean;
  readonly pose?: Pose;
}

export const CARTESIAN = ['cartesianX', 'cartesianY', 'cartesianZ'];
export const SPHERICAL = ['sphericalRange', 'sphericalAzimuth', 'sphericalElevation'];
const MOST_STREAMS = 256;

/** An element that is empty or absent is 0. NaN if it is no number. */
function numberOf(element: E57Element | undefined): number {
  const attribute = (key: string, usual: number): number => Number(element?.attributes.get(key) ?? usual);
  return Number(element?.text ?? 0) * attribute('scale', 1) + attribute('offset', 0);
}

function poseOf(pose: E57Element): Pose {
  const parts = (name: string, keys: string): number[] =>
    [...keys].map((key) => numberOf(xmlChild(xmlChild(pose, name), key)));
  const [dx, dy, dz] = parts('translation', 'xyz');
  const given = parts('rotation', 'wxyz');
  const norm = Math.hypot(...given);
  // A quaternion that is not of unit length would stretch the scan. One of zeros stands for no rotation.
  const [w, x, y, z] = norm === 0 ? [1, 0, 0, 0] : given.map((part) => part / norm);
  return [
    [1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y), dx],
    [2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x), dy],
    [2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y), dz],
  ].flat();
}

function leavesOf(element: E57Element, prefix = ''): [string, E57Element][] {
  return element.children.flatMap((child) =>
    /^(Structure|Vector)$/.test(child.attributes.get('type') ?? '')
      ? leavesOf(child, `${prefix}${child.name}_`)
      : [[prefix + child.name, child] as [string, E57Element]],
  );
}

/** The limits that the scan states for a field, or else the range of the field's type. */
function limitsOf(name: string, scan: E57Element, { attributes }: E57Element): Stream['limits'] {
  if (!/^(intensity|color(Red|Green|Blue))$/.test(name)) return undefined;
  const group = xmlChild(scan, name === 'intensity' ? 'intensityLimits' : 'colorLimits');
  const stated = ['Minimum', 'Maximum'].map((end) => numberOf(xmlChild(group, name + end)));
  const own = ['minimum', 'maximum'].map((end) =>
    numberOf({ name, attributes, children: [], text: attributes.get(end) ?? 'none' }),
  );
  // A range of 2^32 or more is that of a number type, and says nothing of the sensor.
  return [stated, own].find(([least, most]) => least < most && most - least < 2 ** 32 - 1) as
    | [number, number]
    | undefined;
}

/** Undefined if it is not valid. */
function streamOf(name: string, index: number, element: E57Element, scan: E57Element): Stream | undefined {
  const { attributes } = element;
  const [scale, offset] = [Number(attributes.get('scale') ?? 1), Number(attributes.get('offset') ?? 0)];
  const common = { name, index, scale, offset, limits: limitsOf(name, scan, element) };
  if (attributes.get('type') === 'Float')
    return { ...common, isFloat: true, bits: attributes.get('precision') === 'single' ? 32 : 64, minimum: 0n };
  const ends = [attributes.get('minimum') ?? `${-(2n ** 63n)}`, attributes.get('maximum') ?? `${2n ** 63n - 1n}`];
  const isInteger = /^(Scaled)?Integer$/.test(attributes.get('type') ?? '');
  if (!isInteger || !ends.every((end) => /^\s*[+-]?\d{1,19}\s*$/.test(end)) || !Number.isFinite(scale + offset))
    return undefined;
  const [minimum, maximum] = ends.map(BigInt);
  const bits = maximum === minimum ? 0 : (maximum - minimum).toString(2).length;
  return maximum >= minimum && bits <= 64 ? { ...common, isFloat: false, bits, minimum } : undefined;
}

function scanOf(element: E57Element, number: number, file: string): E57Scan {
  const damaged = (problem: string): Error => damagedE57(file, `scan ${number} ${problem.replace(/\p{C}/gu, '?')}`);
  const points = xmlChild(element, 'points');
  const prototype = xmlChild(points, 'prototype');
  const [count, offset] = ['recordCount', 'fileOffset'].map((key) => Number(points?.attributes.get(key)));
  if (!prototype || ![count, offset].every((value) => Number.isSafeInteger(value) && value >= 0))
    throw damaged('has no valid points');
  if (xmlChild(points, 'codecs')?.children.some((codec) => !xmlChild(codec, 'bitPackCodec')))
    throw new PointbinError(
      'UNSUPPORTED',
      `${file}: scan ${number} has a codec that is not in the standard; export it without one`,
    );
  const leaves = leavesOf(prototype);
  if (leaves.length > MOST_STREAMS) throw damaged(`has ${leaves.length} fields, and the limit is ${MOST_STREAMS}`);
  const streams = leaves.flatMap(([name, leaf], index) => {
    if (leaf.attributes.get('type') === 'String') return [];
    const stream = streamOf(name, index, leaf, element);
    if (!stream) throw damaged(`has no valid type for ${name.slice(0, 40)}`);
    return [stream];
  });
  const has = (names: string[]): boolean => names.every((name) => streams.some((stream) => stream.name === name));
  if (!has(CARTESIAN) && !has(SPHERICAL) && count > 0) throw damaged('has neither Cartesian nor spherical coordinates');
  const placement = xmlChild(element, 'pose');
  const pose = placement && poseOf(placement);
  if (pose && !pose.every(Number.isFinite)) throw damaged('has a pose that is not all numbers');
  return { number, count, offset, streams, streamCount: leaves.length, isSpherical: !has(CARTESIAN), pose };
}

export function scansOf(root: E57Element, file: string): E57Scan[] {
  return (xmlChild(root, 'data3D')?.children ?? []).map((element, at) => scanOf(element, at + 1, file));
}
