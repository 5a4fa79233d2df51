// The cross-section: every point near a line, seen from the side.
import { formatCount, plural } from '../../../base/format.ts';
import { setPixel } from '../../../picture/look/paint.ts';
import { floatsOf, type Packet, VERTEX_FLOATS } from '../../cloud/packet.ts';
import type { CloudService } from '../../cloud/service.ts';
import { type SectionStrip, stripLength } from '../../cloud/strip.ts';
import { Chart, type Plot } from '../chart.ts';
import { type Colouring, colourReader } from './colouring.ts';

/** Up to this many points are drawn three pixels wide, and more of them two. */
const FEW = 10_000;

function drawPoints({ context, width, height, x, y }: Plot, packet: Packet, colouring: Colouring): void {
  const [cols, rows, dot] = [width, height, packet.count > FEW ? 2 : 3].map((pixels) =>
    Math.ceil(pixels * devicePixelRatio),
  );
  const image = new ImageData(cols, rows);
  const [floats, colourAt] = [floatsOf(packet), colourReader(packet, colouring)];
  for (let index = 0; index < packet.count; index++) {
    const colour = colourAt(index);
    if (colour === undefined) continue;
    const left = Math.round(x(floats[index * VERTEX_FLOATS]) * devicePixelRatio - dot / 2);
    const top = Math.round(y(floats[index * VERTEX_FLOATS + 2] + packet.origin[2]) * devicePixelRatio - dot / 2);
    for (let row = Math.max(top, 0); row < Math.min(top + dot, rows); row++) {
      for (let col = Math.max(left, 0); col < Math.min(left + dot, cols); col++)
        setPixel(image.data, row * cols + col, colour);
    }
  }
  const canvas = new OffscreenCanvas(cols, rows);
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  context.drawImage(canvas, 0, 0, cols / devicePixelRatio, rows / devicePixelRatio);
}

function heightsOf(packet: Packet): [number, number] {
  const floats = floatsOf(packet);
  let [low, high] = [Infinity, -Infinity];
  for (let at = 2; at < floats.length; at += VERTEX_FLOATS) {
    low = Math.min(low, floats[at]);
    high = Math.max(high, floats[at]);
  }
  return [low + packet.origin[2], high + packet.origin[2]];
}

export class SectionView {
  readonly #chart: Chart;
  #request: AbortController | undefined;
  /** What is shown, or on its way. */
  #asked: { service: CloudService; key: string } | undefined;
  #colouring: Colouring | undefined;

  constructor(closed: () => void) {
    this.#chart = new Chart('section', 'section.csv', closed);
  }

  /** Cheap when nothing has changed. Without a strip, the section is closed. */
  show(service: CloudService, strip: SectionStrip | undefined, colouring: Colouring): void {
    if (colouring !== this.#colouring) this.#chart.redraw();
    this.#colouring = colouring;
    const key = `${strip} ${colouring.value}`;
    if (this.#asked?.service === service && this.#asked.key === key) return;
    this.#asked = { service, key };
    this.#request?.abort();
    if (strip) void this.#load(service, strip, colouring.value);
    else this.#chart.hide();
  }

  async #load(service: CloudService, strip: SectionStrip, value: string): Promise<void> {
    this.#request = new AbortController();
    const { signal } = this.#request;
    const { ground } = service.facts;
    this.#chart.show('Reading the section…');
    try {
      const packet = await service.section(strip, value, signal);
      if (signal.aborted) return;
      const { count, total = count } = packet;
      const length = stripLength(strip, ground);
      const drawn = count < total ? `; ${formatCount(count)} are drawn` : '';
      this.#chart.show(`${plural(total, 'point')} along ${Number(length.toPrecision(5))} ${ground.unit}${drawn}`, {
        length,
        range: heightsOf(packet),
        draw: (plot) => drawPoints(plot, packet, this.#colouring as Colouring),
        csv: () => service.csv(strip),
      });
    } catch (error) {
      if (!signal.aborted) this.#chart.show(`The section cannot be read: ${(error as Error).message}`);
    }
  }
}
