// Made-up clouds for the octree writers, and their COPC as the npm package `copc` reads it.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Copc } from 'copc';
import { makeLas } from './las-bytes.js';
import { seededRandom } from './random.js';

/** A LAS file of point format 6 and scale 0.01. `place(random, index)` gives X, Y, Z and the GPS time of a point. */
export function madeUpLas(seed, count, place) {
  const random = seededRandom(seed);
  const records = Buffer.alloc(30 * count);
  const [min, max] = [Array(3).fill(Infinity), Array(3).fill(-Infinity)];
  for (let index = 0; index < count; index++) {
    const values = place(random, index);
    for (let axis = 0; axis < 3; axis++) {
      const stored = Math.floor(values[axis]);
      records.writeInt32LE(stored, 30 * index + 4 * axis);
      [min[axis], max[axis]] = [Math.min(min[axis], stored), Math.max(max[axis], stored)];
    }
    records.writeUInt16LE(index % 65_536, 30 * index + 12);
    records[30 * index + 14] = 0x21 + (index % 2);
    records.writeDoubleLE(values[3] ?? 0, 30 * index + 22);
  }
  const head = makeLas(
    6,
    [min, max].map(([X, Y, Z]) => ({ X, Y, Z })),
  ).subarray(0, 375);
  for (const [at, value] of [count, Math.ceil(count / 2), count >> 1].entries())
    head.writeUInt32LE(value, 247 + 8 * at);
  return Buffer.concat([head, records]);
}

/** A slope of `size` stored steps across, from `west`, most of whose points lie near one corner. */
export const slope =
  (size, west = -size / 3) =>
  (random) => {
    const [x, y] = [random() ** 2 * size, random() ** 2 * size];
    return [west + x, y, x / 7 + random() * 90, Math.floor(random() * 5000)];
  };

/** The header's facts, the number of hierarchy pages, and each node with its key, its box and its records. */
export async function readCopc(path) {
  const bytes = readFileSync(path);
  const getter = async (start, end) => new Uint8Array(bytes.subarray(start, end));
  const copc = await Copc.create(getter);
  const { cube } = copc.info;
  const [nodes, pages] = [[], [copc.info.rootHierarchyPage]];
  for (const page of pages) {
    const found = await Copc.loadHierarchyPage(getter, page);
    pages.push(...Object.values(found.pages));
    for (const [name, node] of Object.entries(found.nodes)) {
      const [depth, ...key] = name.split('-').map(Number);
      const side = (cube[3] - cube[0]) / 2 ** depth;
      const records = node.pointCount ? await Copc.loadPointDataBuffer(getter, copc.header, node) : [];
      const corner = key.map((index, axis) => cube[axis] + index * side);
      nodes.push({ name, depth, key, side, corner, count: node.pointCount, records: Buffer.from(records) });
    }
  }
  return { ...copc, nodes, pages: pages.length };
}

/** Equal for the same records in any order. */
export function unorderedDigest(records, step) {
  const hashes = new Uint32Array(records.length / step).fill(0x811c9dc5);
  for (let at = 0; at < records.length; at++) {
    const point = Math.floor(at / step);
    hashes[point] = Math.imul(hashes[point] ^ records[at], 0x01000193);
  }
  return `${hashes.length} ${digestOf(hashes.sort())}`;
}

export const digestOf = (bytes) => createHash('sha256').update(bytes).digest('hex');

/** The digest of every file below a folder, by its path from there. */
export function digestsIn(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
  return Object.fromEntries(names.map((name) => [name, digestOf(readFileSync(join(folder, name)))]));
}
