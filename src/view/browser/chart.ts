// A chart along a line, below the view: distance across, and height or value up. It pans, zooms and saves as CSV.
import { roundTicks } from '../../picture/look/ticks.ts';
import { animate, byId } from './dom.ts';
import { listen } from './gestures.ts';

/** Pixels for the labels. */
const [LEFT, BOTTOM, MARGIN] = [64, 24, 10];

type Span = readonly [number, number];

/** The area between the axes. Its context counts in pixels from the top left of that area. */
export interface Plot {
  readonly context: CanvasRenderingContext2D;
  readonly width: number;
  readonly height: number;
  x(distance: number): number;
  y(value: number): number;
}

export interface Series {
  readonly length: number;
  readonly range: Span;
  draw(plot: Plot): void;
  /** The text in pieces, or the address that has it. */
  csv(): AsyncIterable<string> | Iterable<string> | string;
}

async function save(csv: ReturnType<Series['csv']>, name: string): Promise<void> {
  const pieces: string[] = [];
  if (typeof csv !== 'string') for await (const piece of csv) pieces.push(piece);
  const href = typeof csv === 'string' ? csv : URL.createObjectURL(new Blob(pieces, { type: 'text/csv' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export class Chart {
  readonly redraw: () => void;
  readonly #id: string;
  readonly #canvas: HTMLCanvasElement;
  #series: Series | undefined;
  /** What is shown, across and up. */
  #spans: Span[] = [];

  constructor(id: string, fileName: string, closed: () => void) {
    this.#id = id;
    this.#canvas = byId(`${id}-plot`);
    this.redraw = animate(this.#canvas, (context) => this.#draw(context));
    listen(this.#canvas, {
      drag: (dx, dy) => this.#move(1, [0, 0], [-dx, dy]),
      zoom: (factor, [right, down]) =>
        this.#move(factor, [right - (LEFT - MARGIN) / 2, -down - (BOTTOM - MARGIN) / 2], [0, 0]),
      reset: () => this.#fit(),
      doubleClick: () => this.#fit(),
    });
    byId(`${id}-save`).onclick = () => this.#series && save(this.#series.csv(), fileName);
    byId(`${id}-close`).onclick = () => {
      this.hide();
      closed();
    };
  }

  /** Without a series, only the label is shown. */
  show(label: string, series?: Series): void {
    this.#series = series;
    byId(this.#id).hidden = false;
    byId(`${this.#id}-label`).textContent = label;
    byId<HTMLButtonElement>(`${this.#id}-save`).disabled = !series;
    this.#fit();
  }

  hide(): void {
    byId(this.#id).hidden = true;
  }

  get #size(): Span {
    return [
      Math.max(1, this.#canvas.clientWidth - LEFT - MARGIN),
      Math.max(1, this.#canvas.clientHeight - BOTTOM - MARGIN),
    ];
  }

  #fit(): void {
    const { length = 0, range = [0, 1] } = this.#series ?? {};
    const [low, high] = range[0] <= range[1] ? range : [0, 1];
    const room = (high - low) * 0.05 || 0.5;
    this.#spans = [
      [0, length || 1],
      [low - room, high + room],
    ];
    this.redraw();
  }

  /** `about` and `by` are pixels right and up, from the middle. */
  #move(factor: number, about: Span, by: Span): void {
    this.#spans = this.#spans.map(([from, to], axis) => {
      const perPixel = (to - from) / this.#size[axis];
      const fixed = (from + to) / 2 + about[axis] * perPixel;
      const moved = (end: number): number => fixed + (end - fixed) / factor + by[axis] * perPixel;
      return [moved(from), moved(to)];
    });
    this.redraw();
  }

  #draw(context: CanvasRenderingContext2D): void {
    if (!this.#series) return;
    const [width, height] = this.#size;
    const [[start, end], [low, high]] = this.#spans;
    const x = (distance: number): number => ((distance - start) / (end - start)) * width;
    const y = (value: number): number => ((high - value) / (high - low)) * height;
    const { color } = getComputedStyle(this.#canvas);
    const rule = (label: string, place: Span, ...line: [number, number, number, number]): void => {
      Object.assign(context, { fillStyle: color, globalAlpha: 1 }).fillText(label, ...place);
      Object.assign(context, { globalAlpha: 0.2 }).fillRect(...line);
    };
    context.translate(LEFT, MARGIN);
    Object.assign(context, { font: '12px system-ui, sans-serif', textAlign: 'center', textBaseline: 'middle' });
    for (const { value, label } of roundTicks(start, end, Math.max(2, width / 80))) {
      rule(label, [x(value), height + BOTTOM / 2], Math.round(x(value)), 0, 1, height);
    }
    context.textAlign = 'right';
    for (const { value, label } of roundTicks(low, high, Math.max(2, height / 30))) {
      rule(label, [-8, y(value)], 0, Math.round(y(value)), width, 1);
    }
    context.globalAlpha = 1;
    context.beginPath();
    context.rect(0, 0, width, height);
    context.clip();
    this.#series.draw({ context, width, height, x, y });
  }
}
