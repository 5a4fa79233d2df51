import { formatNumber } from '../../base/format.ts';
import { blocksIn, type Cube, isOccupied } from '../../picture/look/blocks.ts';
import { className } from '../../picture/look/classes.ts';
import type { Colour } from '../../picture/look/ramps.ts';
import { colourOf, type Style, styleOf } from '../../picture/look/style.ts';
import type { PageGrid } from '../page-data.ts';

type Values = Float32Array | Float64Array;

/** A band unpacked. */
export interface ShownBand extends Cube {
  readonly values: Values;
  /** What is drawn: the values, with a volume's empty voxels null. */
  readonly drawn: Values;
  readonly style: Style;
  /** The true colour of each cell, which is drawn instead of the style's. */
  readonly colours?: Uint32Array;
}

export function inflateBand(packed: string): Promise<ArrayBuffer> {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'))).arrayBuffer();
}

export async function loadBand({ bands, region, block, isVolume }: PageGrid, index: number): Promise<ShownBand> {
  const { kind, type, packed } = bands[index];
  const values = new (type === 'float32' ? Float32Array : Float64Array)(await inflateBand(packed));
  const drawn = isVolume ? values.map((value) => (isOccupied(value, kind) ? value : NaN)) : values;
  return { ...blocksIn(region, block), values, drawn, style: styleOf(kind, drawn) };
}

export function cellColours({ colours, style, drawn }: ShownBand): (cell: number) => Colour {
  return (cell) => colours?.[cell] ?? colourOf(style, drawn[cell]);
}

/** The shortest decimal that stands for a float32: 0.1, where its double is 0.10000000149. */
function shortestFloat32(value: number): number {
  for (let digits = 1; ; digits++) {
    const decimal = Number(value.toPrecision(digits));
    if (Math.fround(decimal) === value) return decimal;
  }
}

/** The bare number; nothing for a null. */
export function formatCell({ values }: ShownBand, value: number): string {
  return Number.isNaN(value) ? '' : String(values instanceof Float32Array ? shortestFloat32(value) : value);
}

export function formatValue(band: ShownBand, value: number): string {
  if (Number.isNaN(value)) return 'null';
  return band.style.kind === 'classes' ? `${value} ${className(value)}` : formatCell(band, value);
}

/** "z 12 to 13" for a level of the page, which may be several of the grid's. */
export function describeLevel({ region, block }: PageGrid, level: number): string {
  const height = (edge: number): string =>
    formatNumber(region.bottom + Math.min(edge * block.levels, region.levels) * region.zresolution);
  return `z ${height(level)} to ${height(level + 1)}`;
}
