import { formatCount, plural } from '../../base/format.ts';
import { RAMP_STEPS } from '../../picture/look/ramps.ts';
import { stretchOf } from '../../picture/look/stretch.ts';
import { RAMPS } from '../../picture/look/style.ts';
import { formatToStep, roundBelow } from '../../picture/look/ticks.ts';
import type { PageGrid } from '../page-data.ts';
import { cellColours, describeLevel, type ShownBand } from './band.ts';
import { byId, input } from './dom.ts';
import { OrbitView } from './orbit.ts';
import { selectVoxels } from './voxels.ts';

const SLIDER_STEPS = 100;

/** The level with the most occupied voxels, which makes a better first sight than the nearly empty bottom. */
function fullestLevel({ cols, rows, levels, drawn }: ShownBand): number {
  const counts: number[] = new Array(levels).fill(0);
  for (let i = 0; i < drawn.length; i++) if (!Number.isNaN(drawn[i])) counts[Math.floor(i / (cols * rows))]++;
  return counts.indexOf(Math.max(...counts));
}

/** What only a volume has: the level slider, and the 3D view with its threshold. */
export class VolumeControls {
  readonly #page: PageGrid;
  readonly #orbit: OrbitView;
  #band: ShownBand;
  /** Of the threshold's slider. */
  #step = 1;

  constructor(page: PageGrid, band: ShownBand, onLevel: () => void) {
    this.#page = page;
    this.#band = band;
    this.#orbit = new OrbitView(page);
    Object.assign(input('level'), { max: band.levels - 1, value: fullestLevel(band) });
    input('level').oninput = () => {
      this.#showLevel();
      onLevel();
    };
    input('threshold-slider').oninput = () => {
      input('threshold').value = formatToStep(input('threshold-slider').valueAsNumber, this.#step);
      this.#showVoxels();
    };
    input('threshold').oninput = () => {
      input('threshold-slider').value = input('threshold').value;
      this.#showVoxels();
    };
    input('by-height').oninput = () => this.#showVoxels();
    input('by-height').checked = band.style.kind !== 'classes';
    this.#showLevel();
    this.#resetThreshold();
  }

  get level(): number {
    return input('level').valueAsNumber;
  }

  /** Another band, or the same in other colours. */
  show(band: ShownBand): void {
    const isNew = band.values !== this.#band.values;
    this.#band = band;
    if (isNew) this.#resetThreshold();
    this.#showVoxels();
  }

  #showLevel(): void {
    const text = `${formatCount(this.level + 1)} of ${formatCount(this.#band.levels)}: ${describeLevel(this.#page, this.level)}`;
    byId('level-label').textContent = text;
    this.#orbit.markLevel(this.level);
  }

  #resetThreshold(): void {
    const { min, high, whole } = stretchOf(this.#band.drawn);
    const step = roundBelow((high - min) / SLIDER_STEPS || 1);
    this.#step = whole ? Math.max(1, step) : step;
    const lowest = Math.floor(min / this.#step) * this.#step || 0;
    Object.assign(input('threshold-slider'), { min: lowest, max: high || 0, step: this.#step, value: lowest });
    input('threshold').value = formatToStep(lowest, this.#step);
  }

  #showVoxels(): void {
    const { drawn, levels } = this.#band;
    const typed = input('threshold').value === '' ? -Infinity : input('threshold').valueAsNumber;
    // A float32 voxel that reads 0.7 is a little under 0.7.
    const threshold = drawn instanceof Float32Array ? Math.fround(typed) : typed;
    const byHeight = input('by-height').checked;
    const colourAt = cellColours(this.#band);
    const voxels = selectVoxels({ ...this.#band, values: drawn }, threshold, (cell, level) =>
      byHeight ? RAMPS.elevation[Math.floor(((level + 0.5) / levels) * RAMP_STEPS)] : colourAt(cell),
    );
    byId('voxel-count').textContent = `${plural(voxels.count, 'voxel')} shown`;
    this.#orbit.show(voxels);
  }
}
