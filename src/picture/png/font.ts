import { readFileSync } from 'node:fs';
import { distUrl } from '../../base/assets.ts';
import type { Colour } from '../look/ramps.ts';
import type { Canvas, Ring } from './canvas.ts';

export interface Type {
  /** The em in pixels. */
  readonly size: number;
  readonly weight: 'regular' | 'bold';
  readonly colour: Colour;
}

/** In font units, with y upward from the baseline. */
interface Glyph {
  readonly advance: number;
  readonly rings: readonly Ring[];
}

/** As scripts/build-font.js writes it. */
type Font = { readonly unitsPerEm: number } & Record<Type['weight'], Readonly<Record<string, Glyph>>>;

/** The height of digits and capitals, in ems. */
const CAP_HEIGHT = 0.73;
/** No line is wide enough for more. */
const MOST_CHARACTERS = 400;

let loaded: Font | undefined;

function font(): Font {
  loaded ??= JSON.parse(readFileSync(distUrl('assets/font.json'), 'utf8')) as Font;
  return loaded;
}

/** A letter that the font lacks loses its accents; failing that it is a question mark. */
function glyphsOf(text: string, { weight }: Type): Glyph[] {
  const glyphs = font()[weight];
  const characters = text.normalize('NFC').replace(/\s/g, ' ');
  return Array.from(
    characters,
    (character) => glyphs[character] ?? glyphs[character.normalize('NFD')[0]] ?? glyphs['?'],
  );
}

export function textWidth(text: string, type: Type): number {
  return (glyphsOf(text, type).reduce((sum, { advance }) => sum + advance, 0) * type.size) / font().unitsPerEm;
}

/** The text, cut short with an ellipsis if it is wider than `room`. */
export function fitText(text: string, type: Type, room: number): string {
  let fitted = text.slice(0, MOST_CHARACTERS);
  while (fitted.length > 1 && textWidth(fitted, type) > room) fitted = `${fitted.slice(0, -2)}…`;
  return fitted;
}

/** `y` is the middle of the capitals. `anchor` is the share of the text that lies left of `x`: 0.5 centres it. */
export function drawText(canvas: Canvas, text: string, type: Type, x: number, y: number, anchor = 0): void {
  const scale = type.size / font().unitsPerEm;
  const baseline = Math.round(y + (type.size * CAP_HEIGHT) / 2);
  let pen = Math.round(x - anchor * textWidth(text, type));
  for (const { advance, rings } of glyphsOf(text, type)) {
    const placed = rings.map((ring) => ring.map((at, i) => (i % 2 === 0 ? pen + at * scale : baseline - at * scale)));
    canvas.fillShape(placed, type.colour);
    pen += advance * scale;
  }
}
