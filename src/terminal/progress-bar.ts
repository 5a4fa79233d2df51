import type { Progress } from '../base/run.ts';

const WIDTH = 20;
const REDRAW_MS = 100;
const ERASE_LINE = '\r\x1b[K';

function clock(seconds: number): string {
  const whole = Math.ceil(seconds);
  const two = (value: number): string => String(Math.floor(value)).padStart(2, '0');
  const hours = whole >= 3600 ? `${Math.floor(whole / 3600)}:` : '';
  return `${hours}${two((whole % 3600) / 60)}:${two(whole % 60)}`;
}

export function progressLine({ stage, fraction, points }: Progress, seconds: number): string {
  const fields = [stage];
  if (fraction !== undefined) {
    const filled = Math.round(fraction * WIDTH);
    fields.push(`[${'#'.repeat(filled)}${'-'.repeat(WIDTH - filled)}] ${Math.floor(fraction * 100)}%`);
  }
  if (points !== undefined) {
    if (fraction === undefined) fields.push(`${(points / 1e6).toFixed(1)} M points`);
    fields.push(`${(points / 1e6 / seconds).toFixed(1)} M points/s`);
  }
  if (fraction) fields.push(`${clock((seconds * (1 - fraction)) / fraction)} left`);
  return fields.join('  ');
}

/** One line that redraws itself. A stage that ends at once never shows. */
export class ProgressBar {
  readonly #write: (text: string) => void;
  #stage = '';
  #started = 0;
  #drawn = 0;
  #visible = false;

  constructor(write: (text: string) => void) {
    this.#write = write;
  }

  update(progress: Progress): void {
    const now = Date.now();
    if (progress.stage !== this.#stage) [this.#stage, this.#started, this.#drawn] = [progress.stage, now, now];
    if (now - this.#drawn < REDRAW_MS) return;
    this.#drawn = now;
    this.#visible = true;
    this.#write(ERASE_LINE + progressLine(progress, (now - this.#started) / 1000));
  }

  clear(): void {
    if (this.#visible) this.#write(ERASE_LINE);
    this.#visible = false;
  }
}
