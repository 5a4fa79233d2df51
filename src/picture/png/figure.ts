import { Canvas } from './canvas.ts';
import { drawText, fitText, textWidth } from './font.ts';
import { type Drawing, NOTE, SMALL, TITLE } from './typography.ts';

export interface Figure {
  readonly title: string;
  readonly subtitle: string;
  /** Row by row, `columns` to a row. */
  readonly panels: readonly Drawing[];
  readonly columns: number;
  readonly notes: readonly string[];
}

const MARGIN = 32;
const GUTTER = 36;
const HEADER_HEIGHT = 76;
const NOTE_HEIGHT = 22;
/** A narrow figure grows up to this width for the sake of its text. */
const WIDEST_TEXT = 900;

/** Where each of these lengths starts when they follow one another from `start`, and where a next one would. */
function offsets(start: number, lengths: readonly number[], gap: number): number[] {
  const starts = [start];
  for (const [i, length] of lengths.entries()) starts.push(starts[i] + length + gap);
  return starts;
}

export function drawFigure({ title, subtitle, panels, columns, notes }: Figure): Canvas {
  const columnOf = (i: number): number => i % columns;
  const rowOf = (i: number): number => Math.floor(i / columns);
  const largest = (groupOf: (i: number) => number, measure: (panel: Drawing) => number): number[] => {
    const sizes: number[] = [];
    for (const [i, panel] of panels.entries()) sizes[groupOf(i)] = Math.max(sizes[groupOf(i)] ?? 0, measure(panel));
    return sizes;
  };
  const insets = largest(columnOf, ({ inset = 0 }) => inset);
  const widths = largest(columnOf, ({ width, inset = 0 }) => width - inset).map((width, i) => width + insets[i]);
  const lefts = offsets(MARGIN, widths, GUTTER);
  const tops = offsets(
    MARGIN + HEADER_HEIGHT,
    largest(rowOf, ({ height }) => height),
    GUTTER / 2,
  );

  const left = MARGIN + insets[0];
  const text = Math.max(
    textWidth(title, TITLE),
    textWidth(subtitle, NOTE),
    ...notes.map((note) => textWidth(note, SMALL)),
  );
  const room = Math.ceil(Math.max(lefts[widths.length] - GUTTER - left, Math.min(text, WIDEST_TEXT)));
  const footer = tops[tops.length - 1];
  const canvas = new Canvas({ width: left + room + MARGIN, height: footer + notes.length * NOTE_HEIGHT + MARGIN / 4 });

  drawText(canvas, fitText(title, TITLE, room), TITLE, left, MARGIN + 12);
  drawText(canvas, fitText(subtitle, NOTE, room), NOTE, left, MARGIN + 46);
  for (const [i, { draw, inset = 0 }] of panels.entries()) {
    draw(canvas, lefts[columnOf(i)] + insets[columnOf(i)] - inset, tops[rowOf(i)]);
  }
  for (const [i, note] of notes.entries())
    drawText(canvas, fitText(note, SMALL, room), SMALL, left, footer + i * NOTE_HEIGHT);
  return canvas;
}
