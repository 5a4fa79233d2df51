import type { Job, Pool } from '../../base/threads/pool.ts';
import type { Raster } from '../../raster/raster.ts';
import { cropRaster } from '../../raster/views.ts';
import { grownWindow, wholeWindow } from '../../raster/windows.ts';
import type { Polygon } from '../../region/polygon/edges.ts';
import { compilePolygon } from '../../region/polygon/filter.ts';
import type { Window } from '../../region/region.ts';
import { fillTask } from './fill-task.ts';
import { type Patch, wantedCells } from './patch.ts';
import type { FillPlan } from './plan.ts';

/** Fewer cells are filled before a thread has started. */
const CELLS_WORTH_THREADS = 400_000;

export interface FillMeans {
  /** Without it, the calling thread does the work. */
  readonly pool?: Pool;
  /** A cell whose centre is outside it is not filled. */
  readonly polygon?: Polygon;
}

/** Fills windows of a raster, a few at a time. */
export class Filler {
  readonly lanes: number;
  readonly #raster: Raster;
  readonly #rim: number;
  readonly #pool: Pool | undefined;
  readonly #job: Job<Patch, Float64Array>;
  readonly #keepInside: ReturnType<typeof compilePolygon> | undefined;
  /** A lane is the memory of one patch, which threads share. */
  readonly #freeLanes: SharedArrayBuffer[];
  readonly #waiting: ((lane: SharedArrayBuffer) => void)[] = [];
  #cellsFilled = 0;

  constructor(raster: Raster, { reach, rim, mostAtOnce }: FillPlan, { pool, polygon }: FillMeans) {
    this.lanes = pool && pool.size > 1 ? Math.min(mostAtOnce, 2 * pool.size) : 1;
    this.#raster = raster;
    this.#rim = rim;
    this.#pool = this.lanes > 1 ? pool : undefined;
    this.#job = this.#pool?.open(fillTask, reach) ?? onThisThread(reach);
    this.#keepInside = polygon && compilePolygon(polygon);
    this.#freeLanes = Array.from({ length: this.lanes }, () => new SharedArrayBuffer(0));
  }

  get hasFreeLane(): boolean {
    return this.#freeLanes.length > 0;
  }

  /** The one value of a window, if filling is known to leave it with one. */
  constant(band: number, level: number, window: Window): number | undefined {
    const grown = grownWindow(window, this.#rim);
    return cropRaster(this.#raster, grown).constant?.(band, level, wholeWindow(grown));
  }

  async fill(band: number, level: number, window: Window): Promise<Float64Array> {
    const grown = grownWindow(window, this.#rim);
    const { rows, cols } = grown;
    let lane = this.#freeLanes.pop() ?? (await new Promise<SharedArrayBuffer>((take) => this.#waiting.push(take)));
    try {
      if (lane.byteLength < 8 * rows * cols) lane = new SharedArrayBuffer(8 * rows * cols);
      const patch = { values: new Float64Array(lane, 0, rows * cols), rows, cols, rim: this.#rim };
      await cropRaster(this.#raster, grown).read(band, level, wholeWindow(grown), patch.values);
      const given = wantedCells(patch);
      if (!given.includes(Number.NaN)) return given;
      this.#cellsFilled += rows * cols;
      if (this.#cellsFilled > CELLS_WORTH_THREADS) await this.#pool?.spread();
      const filled = await this.#job.run(patch);
      this.#restoreOutside(window, given, filled);
      return filled;
    } finally {
      const next = this.#waiting.shift();
      if (next) next(lane);
      else this.#freeLanes.push(lane);
    }
  }

  close(): Promise<void> {
    return this.#job.close();
  }

  #restoreOutside({ row, col, rows, cols }: Window, given: Float64Array, filled: Float64Array): void {
    if (!this.#keepInside) return;
    const { west, north, xresolution, yresolution } = this.#raster.region;
    const xs = Float64Array.from({ length: cols }, (_, across) => west + (col + across + 0.5) * xresolution);
    const [ys, isInside] = [new Float64Array(cols), new Uint8Array(cols)];
    for (let down = 0; down < rows; down++) {
      this.#keepInside(xs, ys.fill(north - (row + down + 0.5) * yresolution), cols, isInside.fill(1));
      for (let across = 0, at = down * cols; across < cols; across++, at++) {
        if (!isInside[across]) filled[at] = given[at];
      }
    }
  }
}

function onThisThread(reach: number): Job<Patch, Float64Array> {
  const runner = fillTask.start(reach);
  return { run: async (patch) => runner.run(patch), close: async () => undefined };
}
