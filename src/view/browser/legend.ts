import { formatCount } from '../../base/format.ts';
import { classColour, className, formatShare } from '../../picture/look/classes.ts';
import { shareOf } from '../../picture/look/stretch.ts';
import {
  type ClassStyle,
  colourOf,
  formatOnRamp,
  legendTicks,
  type RampStyle,
  rampColour,
  type Style,
} from '../../picture/look/style.ts';
import { byId, css, div, percent } from './dom.ts';

const BINS = 48;
const GRADIENT_STOPS = 21;
/** About as many digits as fit along the legend. */
const DIGITS_ALONG = 36;

function classRows({ classes }: ClassStyle): HTMLElement[] {
  const largest = Math.max(...classes.map(({ share }) => share));
  return classes.map(({ code, share }) => {
    const background = css(classColour(code));
    const bar = div('bar', { background, width: percent(share / largest) });
    return div(
      'class',
      {},
      div('swatch', { background }),
      div('', {}, `${code} ${className(code)}`, bar),
      formatShare(share),
    );
  });
}

/** Bars over the range of the colours. Whole numbers get bins that hold equally many of them, or the bars would comb. */
function histogram(style: RampStyle, values: ArrayLike<number>): HTMLElement {
  const { low, high, whole } = style;
  const width = whole ? Math.ceil((high - low) / BINS) : (high - low) / BINS;
  const start = whole ? Math.ceil(low) - 0.5 : low;
  const counts: number[] = new Array(whole ? Math.ceil((high - start) / width) : BINS).fill(0);
  for (let i = 0; i < values.length; i++) {
    if (values[i] >= low && values[i] <= high)
      counts[Math.min(counts.length - 1, Math.floor((values[i] - start) / width))]++;
  }
  const tallest = Math.max(1, ...counts);
  const bars = counts.map((count, bin) => {
    const [from, to] = [shareOf(style, start + bin * width), shareOf(style, start + (bin + 1) * width)];
    const background = css(colourOf(style, start + (bin + 0.5) * width));
    const bar = div('bar', {
      left: percent(from),
      width: percent(to - from),
      height: percent(count / tallest),
      background,
    });
    bar.title = formatCount(count);
    return bar;
  });
  return div('histogram', {}, ...bars);
}

function rampRows(style: RampStyle, values: ArrayLike<number>): HTMLElement[] {
  if (Number.isNaN(style.min)) return [div('', {}, 'No data')];
  const format = (value: number): string => formatOnRamp(style, value);
  if (!(style.low < style.high)) {
    return [div('class', {}, div('swatch', { background: css(rampColour(style, 0.5)) }), format(style.min))];
  }
  const stops = Array.from({ length: GRADIENT_STOPS }, (_, i) => css(rampColour(style, i / (GRADIENT_STOPS - 1))));
  const ticks = legendTicks(style, Math.min(7, Math.max(2, DIGITS_ALONG / (format(style.high).length + 1))));
  return [
    histogram(style, values),
    div('ramp', { background: `linear-gradient(to right, ${stops.join()})` }),
    div('ticks', {}, ...ticks.map(({ value, label }) => div('tick', { left: percent(shareOf(style, value)) }, label))),
    div('extremes', {}, div('', {}, `min ${format(style.min)}`), div('', {}, `max ${format(style.max)}`)),
  ];
}

export function showLegend(id: string, style: Style, values: ArrayLike<number>): void {
  byId(id).replaceChildren(...(style.kind === 'classes' ? classRows(style) : rampRows(style, values)));
}
