// By hand, as the package `shapefile` takes deleted records for live ones, and a file cut short for a whole one.
import { dataViewOf } from '../../base/bytes/byte-source.ts';
import type { Warn } from '../../base/errors.ts';
import { decodeText } from '../../base/text-file.ts';
import { crsOfFile } from '../../crs/parse.ts';
import { readDbf } from './dbf.ts';
import { asFormat, type Layer } from './layer.ts';

type Ring = number[][];

const HEADER_BYTES = 100;
const MULTIPATCH = 31;

/** `beside` reads the file with another ending, if there is one. */
export async function shapefileLayer(
  shp: Uint8Array,
  name: string,
  beside: (ending: string) => Promise<Uint8Array | undefined>,
  warn: Warn,
): Promise<Layer> {
  const [shx, dbf, prj, cpg] = await Promise.all(['shx', 'dbf', 'prj', 'cpg'].map(beside));
  return asFormat('shapefile', name, () => {
    const view = dataViewOf(shp);
    const geometries = recordStarts(view, shx).map((at) => {
      const record = shp.subarray(at + 8, at + 8 + 2 * view.getUint32(at + 4));
      return geometryOf(dataViewOf(record));
    });
    const rows = dbf ? readDbf(dbf, cpg && decodeText(cpg)) : geometries.map(() => ({}));
    if (rows.length !== geometries.length)
      throw new Error(`it has ${geometries.length} shapes, its .dbf ${rows.length}`);
    return {
      name,
      features: rows.flatMap((properties, at) => (properties ? { properties, geometry: geometries[at] } : [])),
      crs: crsOfFile(name, [prj && decodeText(prj)], warn),
    };
  });
}

/** The .shx is the authority, as an edit in place leaves dead records in the .shp. */
function recordStarts(shp: DataView, shx: Uint8Array | undefined): number[] {
  const list = shx ? dataViewOf(shx) : shp;
  const starts = [];
  for (let at = HEADER_BYTES; at < 2 * list.getUint32(24); at += shx ? 8 : 8 + 2 * shp.getUint32(at + 4)) {
    starts.push(shx ? 2 * list.getUint32(at) : at);
  }
  if (starts.reduce((bytes, at) => bytes + 2 * shp.getUint32(at + 4), 0) > shp.byteLength) throw new RangeError('size');
  return starts;
}

/** The last digit of a type tells its kind; the tens add heights and measures after what is read here. */
function geometryOf(record: DataView): object | null {
  const type = record.getUint32(0, true);
  const count = (at: number): number => record.getUint32(at, true);
  const positions = (start: number, length: number): Ring => {
    if (start + 16 * length > record.byteLength) throw new RangeError('vertices');
    return Array.from({ length }, (_, i) => [0, 8].map((axis) => record.getFloat64(start + 16 * i + axis, true)));
  };
  if (type === 0) return null;
  if (type >= MULTIPATCH || ![1, 3, 5, 8].includes(type % 10)) throw new Error(`shape type ${type} is not read`);
  if (type % 10 === 1) return { type: 'Point', coordinates: positions(4, 1)[0] };
  if (type % 10 === 8) return { type: 'MultiPoint', coordinates: positions(40, count(36)) };
  const all = positions(44 + 4 * count(36), count(40));
  const starts = Array.from({ length: count(36) }, (_, part) => count(44 + 4 * part));
  if (starts.some((start, part) => start < starts[part - 1])) throw new Error('the parts of a shape are out of order');
  const parts = starts.map((start, part) => all.slice(start, starts[part + 1])).filter((part) => part.length > 0);
  if (type % 10 === 3) return { type: 'MultiLineString', coordinates: parts };
  const polygons = nest(parts);
  return polygons.length === 1
    ? { type: 'Polygon', coordinates: polygons[0] }
    : { type: 'MultiPolygon', coordinates: polygons };
}

/** Outlines run clockwise. A hole joins the smallest that holds it, and one that nothing holds is an outline too. */
function nest(rings: readonly Ring[]): Ring[][] {
  const sized = rings.map((ring) => ({ ring, area: clockwiseArea(ring) }));
  const outlines = sized.filter(({ area }) => area > 0).sort((a, b) => a.area - b.area);
  const holes = sized.filter(({ area }) => !(area > 0)).sort((a, b) => a.area - b.area);
  const polygons = outlines.map(({ ring }) => [ring]);
  for (const { ring } of holes) {
    // A hole may touch its outline at a vertex, so several have a vote.
    const samples = [0, 1, 2].map((third) => ring[Math.floor(((ring.length - 1) * third) / 3)]);
    const owner = polygons.find(([outline]) => samples.filter((vertex) => holds(outline, vertex)).length >= 2);
    if (owner) owner.push(ring);
    else polygons.push([ring]);
  }
  return polygons;
}

function clockwiseArea(ring: Ring): number {
  return ring.reduce((sum, [x, y], at) => {
    const [px, py] = ring.at(at - 1) as number[];
    return sum + ((x - px) * (y + py - 2 * ring[0][1])) / 2;
  }, 0);
}

function holds(ring: Ring, [x, y]: number[]): boolean {
  let isInside = false;
  for (let at = 0, [px, py] = ring[ring.length - 1]; at < ring.length; [px, py] = ring[at++]) {
    const [qx, qy] = ring[at];
    if (py > y !== qy > y && x < px + ((qx - px) * (y - py)) / (qy - py)) isInside = !isInside;
  }
  return isInside;
}
