import type { Band } from '../../raster/raster.ts';
import { isShaded, styleOfBand } from '../look/band-style.ts';
import { type Ground, scaleBar } from '../look/ground.ts';
import { hillshade, lightOn, type PaintedLayer, paint, paintColours, slopesOf } from '../look/paint.ts';
import type { BandKind } from '../look/style.ts';
import { roundTicks, type Tick } from '../look/ticks.ts';
import type { PictureOptions } from '../options.ts';
import { type Canvas, INK, PAPER, type Rectangle, type Size } from './canvas.ts';
import { drawText, fitText, textWidth } from './font.ts';
import { legendOf } from './legend.ts';
import { type Drawing, HEADING, LABEL, SMALL, TICK_LENGTH } from './typography.ts';

/** An edge of a picture: its coordinates from the left or the top, and how many of the layer's cells it spans. */
export interface Axis {
  readonly from: number;
  readonly to: number;
  /** A fraction where the last block of a reduced grid is cut short. */
  readonly cells: number;
  /** The layer's first row is at the bottom, as levels are. */
  readonly backward?: boolean;
}

/** One picture, of `width` by `height` pixels, and what goes around it. */
export interface Panel extends Size {
  readonly heading: string;
  readonly kind: BandKind;
  readonly layer: PaintedLayer;
  /** The band that the layer's values are of, if they are a band's. The user's choices apply to those. */
  readonly band?: Band;
  /** Red, green and blue, to draw as they are. */
  readonly colours?: readonly PaintedLayer[];
  readonly across: Axis;
  readonly down: Axis;
  /** Given for a view from above that is true to scale, which gets a scale bar and a north arrow. */
  readonly ground?: Ground;
}

const HEADING_HEIGHT = 38;
const AXIS_HEIGHT = 32;
const SCALE_HEIGHT = 34;
const LEGEND_GAP = 28;
const LABEL_GAP = 5;
const NO_LEGEND: Drawing = { width: 0, height: 0, draw: () => undefined };

function ticksOf({ from, to }: Axis, most: number): Tick[] {
  return roundTicks(Math.min(from, to), Math.max(from, to), Math.max(2, most));
}

function widest(ticks: readonly Tick[]): number {
  return Math.max(0, ...ticks.map(({ label }) => textWidth(label, SMALL)));
}

/** The pixel of a coordinate; the far edge falls on the frame. */
function offsetOf({ from, to }: Axis, value: number, length: number): number {
  return Math.round(((value - from) / (to - from)) * (length + 1)) - 1;
}

/** Each pixel takes the cell under its centre, so enlarged cells stay crisp squares. */
function drawCells(canvas: Canvas, box: Rectangle, { layer, across, down }: Panel, colours: Uint8ClampedArray): void {
  const [source, target] = [new Uint32Array(colours.buffer), new Uint32Array(canvas.pixels.buffer)];
  for (let y = 0; y < box.height; y++) {
    const row = Math.floor(((down.backward ? box.height - y - 0.5 : y + 0.5) / box.height) * down.cells);
    for (let x = 0; x < box.width; x++) {
      const col = Math.floor(((x + 0.5) / box.width) * across.cells);
      target[(box.y + y) * canvas.width + box.x + x] = source[row * layer.cols + col];
    }
  }
}

function drawAxes(canvas: Canvas, box: Rectangle, { across, down }: Panel, below: Tick[], beside: Tick[]): void {
  const bottom = box.y + box.height;
  let last = -Infinity;
  for (const { value, label } of below) {
    const x = box.x + offsetOf(across, value, box.width);
    if (Math.abs(x - last) < widest(below) + LABEL_GAP) continue;
    canvas.fillRectangle({ x, y: bottom, width: 1, height: TICK_LENGTH }, INK);
    drawText(canvas, label, SMALL, x, bottom + TICK_LENGTH + 11, 0.5);
    last = x;
  }
  for (const { value, label } of beside) {
    const y = box.y + offsetOf(down, value, box.height);
    canvas.fillRectangle({ x: box.x - TICK_LENGTH, y, width: TICK_LENGTH, height: 1 }, INK);
    drawText(canvas, label, SMALL, box.x - TICK_LENGTH - LABEL_GAP, y, 1);
  }
}

/** A north arrow, then a bar in black and white halves, on the line through `y`. */
function drawScale(canvas: Canvas, x: number, y: number, { across, width }: Panel, ground: Ground): void {
  canvas.fillShape([[x + 7, y - 11, x + 14, y + 9, x + 7, y + 4, x, y + 9]], INK);
  drawText(canvas, 'N', LABEL, x + 19, y);
  const { pixels, label } = scaleBar(
    ground,
    ((across.to - across.from) * ground.perX) / width,
    Math.max(width / 3, 90),
  );
  const bar = { x: x + 66, y: y - 3, width: Math.round(pixels), height: 6 };
  canvas.fillFramed(bar, PAPER);
  canvas.fillRectangle({ ...bar, width: pixels / 2 }, INK);
  drawText(canvas, '0', LABEL, bar.x - 7, y, 1);
  drawText(canvas, label, LABEL, bar.x + pixels + 8, y);
}

/** The picture in a frame, with its heading above, coordinates beside and below, and its legend on the right. */
export function panelDrawing(panel: Panel, options: PictureOptions): Drawing {
  const { kind, layer, band, colours, across, down, ground } = panel;
  const style = styleOfBand(kind, layer.values, band, band ? options : {});
  const legend = colours ? NO_LEGEND : legendOf(style, panel.height);
  const spacing = widest(ticksOf(across, 10)) + 40;
  const below = ticksOf(across, panel.width / spacing);
  const beside = ticksOf(down, Math.max(panel.height / spacing, Math.min(5, panel.height / 24)));
  const left = Math.ceil(Math.max(widest(beside) + TICK_LENGTH + LABEL_GAP, widest(below) / 2));
  const width = Math.max(left + panel.width + LEGEND_GAP + legend.width, 380);
  return {
    width,
    inset: left,
    height: HEADING_HEIGHT + Math.max(panel.height + AXIS_HEIGHT + (ground ? SCALE_HEIGHT : 0), legend.height),
    draw(canvas, x, y) {
      const box = { x: x + left, y: y + HEADING_HEIGHT, width: panel.width, height: panel.height };
      const aspect = panel.width / across.cells / (panel.height / down.cells);
      const shade = (): Float32Array | undefined =>
        options.hillshade ? lightOn(slopesOf(layer, aspect)) : hillshade(layer, aspect);
      const light = !colours && !down.backward && isShaded(kind, options) ? shade() : undefined;
      drawText(canvas, fitText(panel.heading, HEADING, width - left), HEADING, box.x, y + 16);
      canvas.fillFramed(box, PAPER);
      drawCells(canvas, box, panel, colours ? paintColours(colours) : paint(layer, style, light));
      drawAxes(canvas, box, panel, below, beside);
      legend.draw(canvas, box.x + box.width + LEGEND_GAP, box.y);
      if (ground) drawScale(canvas, box.x, box.y + box.height + AXIS_HEIGHT + SCALE_HEIGHT / 2, panel, ground);
    },
  };
}
