import { formatNumber } from '../../base/format.ts';
import { blocksIn, type Cube, isOccupied } from '../../picture/look/blocks.ts';
import { className } from '../../picture/look/classes.ts';
import { type Style, styleOf } from '../../picture/look/style.ts';
import type { PageBand, PageData } from '../page-data.ts';

type Values = Float32Array | Float64Array;

/** A band unpacked. */
export interface ShownBand extends Cube {
  readonly values: Values;
  /** What is drawn: the values, with a volume's empty voxels null. */
  readonly drawn: Values;
  readonly style: Style;
}

async function unpack({ packed, type }: PageBand): Promise<Values> {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const buffer = await new Response(
    new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate')),
  ).arrayBuffer();
  return type === 'float32' ? new Float32Array(buffer) : new Float64Array(buffer);
}

export async function loadBand({ bands, region, block, isVolume }: PageData, index: number): Promise<ShownBand> {
  const { kind } = bands[index];
  const values = await unpack(bands[index]);
  const drawn = isVolume ? values.map((value) => (isOccupied(value, kind) ? value : NaN)) : values;
  return { ...blocksIn(region, block), values, drawn, style: styleOf(kind, drawn) };
}

/** The shortest decimal that stands for a float32: 0.1, where its double is 0.10000000149. */
function shortestFloat32(value: number): number {
  for (let digits = 1; ; digits++) {
    const decimal = Number(value.toPrecision(digits));
    if (Math.fround(decimal) === value) return decimal;
  }
}

export function formatValue({ values, style }: ShownBand, value: number): string {
  if (Number.isNaN(value)) return 'null';
  if (style.kind === 'classes') return `${value} ${className(value)}`;
  return String(values instanceof Float32Array ? shortestFloat32(value) : value);
}

/** "z 12 to 13" for a level of the page, which may be several of the grid's. */
export function describeLevel({ region, block }: PageData, level: number): string {
  const height = (edge: number): string =>
    formatNumber(region.bottom + Math.min(edge * block.levels, region.levels) * region.zresolution);
  return `z ${height(level)} to ${height(level + 1)}`;
}
