import { className, formatShare } from '../look/classes.ts';
import { shareOf } from '../look/stretch.ts';
import {
  type ClassStyle,
  colourOf,
  formatOnRamp,
  legendTicks,
  type RampStyle,
  rampColour,
  type Style,
} from '../look/style.ts';
import { type Canvas, INK, type Rectangle } from './canvas.ts';
import { drawText, fitText, textWidth } from './font.ts';
import { type Drawing, LABEL, NOTE, SMALL, TICK_LENGTH } from './typography.ts';

const SWATCH = 20;
const LINE = 28;
const MOST_CLASSES = 24;
const WIDEST_LABEL = 360;
/** Above and below the bar: the point that says that values go on, and the extreme itself. */
const BAR_END = 40;
const POINT = 12;

function widest(labels: readonly string[]): number {
  return Math.ceil(Math.max(0, ...labels.map((label) => textWidth(label, LABEL))));
}

/** A swatch, a label and a remark to each line. */
function keyLegend(entries: readonly { colour?: number; label: string; remark?: string }[]): Drawing {
  const remarks = widest(entries.map(({ remark = '' }) => remark));
  const width = SWATCH + 10 + widest(entries.map(({ label }) => label)) + (remarks && remarks + 8);
  return {
    width,
    height: entries.length * LINE,
    draw(canvas, x, top) {
      for (const [line, { colour, label, remark = '' }] of entries.entries()) {
        const y = top + line * LINE;
        if (colour !== undefined) canvas.fillFramed({ x, y, width: SWATCH, height: SWATCH }, colour);
        drawText(canvas, label, colour === undefined ? NOTE : LABEL, x + SWATCH + 10, y + SWATCH / 2);
        drawText(canvas, remark, SMALL, x + width, y + SWATCH / 2, 1);
      }
    },
  };
}

function classLegend(style: ClassStyle): Drawing {
  const { classes } = style;
  const commonest = classes.toSorted((a, b) => b.share - a.share).slice(0, MOST_CLASSES);
  const entries = classes
    .filter((entry) => commonest.includes(entry))
    .map(({ code, share, label = className(code) }) => ({
      colour: colourOf(style, code),
      label: fitText(`${code}  ${label}`, LABEL, WIDEST_LABEL),
      remark: formatShare(share),
    }));
  const others = classes.length - entries.length;
  return keyLegend(others > 0 ? [...entries, { label: `and ${others} rarer` }] : entries);
}

/** A triangle on the bar's edge at `y`, pointing up (-1) or down (1). */
function drawPoint(canvas: Canvas, { x, width }: Rectangle, y: number, direction: number, colour: number): void {
  const tip = x + width / 2;
  canvas.fillShape([[x - 1, y, x + width + 1, y, tip, y + direction * POINT]], INK);
  canvas.fillShape([[x + 0.4, y, x + width - 0.4, y, tip, y + direction * (POINT - 1.5)]], colour);
}

function rampLegend(style: RampStyle, room: number): Drawing {
  const length = Math.max(110, Math.min(room - 2 * BAR_END, 440));
  const ticks = legendTicks(style, Math.max(5, length / 42));
  const [lowest, highest] = [`min ${formatOnRamp(style, style.min)}`, `max ${formatOnRamp(style, style.max)}`];
  const labelsAt = SWATCH + TICK_LENGTH + 6;
  return {
    width: Math.max(labelsAt + widest(ticks.map(({ label }) => label)), widest([lowest, highest])),
    height: length + 2 * BAR_END,
    draw(canvas, x, top) {
      const bar = { x, y: top + BAR_END, width: SWATCH, height: length };
      canvas.fillFramed(bar, INK);
      for (let y = 0; y < length; y++) {
        const value = style.high - (y / (length - 1)) * (style.high - style.low);
        canvas.fillRectangle({ ...bar, y: bar.y + y, height: 1 }, colourOf(style, value));
      }
      if (style.max > style.high) drawPoint(canvas, bar, bar.y, -1, rampColour(style, 1));
      if (style.min < style.low) drawPoint(canvas, bar, bar.y + length, 1, rampColour(style, 0));
      for (const { value, label } of ticks) {
        const y = bar.y + Math.round((1 - shareOf(style, value)) * (length + 1)) - 1;
        canvas.fillRectangle({ x: x + SWATCH, y, width: TICK_LENGTH, height: 1 }, INK);
        drawText(canvas, label, LABEL, x + labelsAt, y);
      }
      drawText(canvas, highest, SMALL, x - 1, top + 8);
      drawText(canvas, lowest, SMALL, x - 1, top + length + 2 * BAR_END - 8);
    },
  };
}

/** `room` is the height of the picture beside it, which the legend keeps within where it can. */
export function legendOf(style: Style, room: number): Drawing {
  if (style.kind === 'classes') return classLegend(style);
  if (Number.isNaN(style.min)) return keyLegend([{ label: 'no data' }]);
  if (style.min === style.max)
    return keyLegend([{ colour: colourOf(style, style.min), label: formatOnRamp(style, style.min) }]);
  return rampLegend(style, room);
}
