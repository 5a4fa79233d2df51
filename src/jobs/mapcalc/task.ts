// A thread's half of map algebra: it reads the maps of a block of cells, and evaluates the program over them.

import { createEvaluator } from '../../base/expression/evaluate.ts';
import type { MapReference } from '../../base/expression/maps/grammar.ts';
import type { MapInput, MapProgram } from '../../base/expression/maps/lower.ts';
import type { Runner, Task } from '../../base/threads/task.ts';
import { BlockCache } from '../../raster/block-cache.ts';
import type { Legend } from '../../raster/legend/legend.ts';
import { openRaster } from '../../raster/open.ts';
import type { Raster } from '../../raster/raster.ts';
import { resample } from '../../raster/resample.ts';
import { cropRaster } from '../../raster/views.ts';
import { cutWindow, offsetIn } from '../../raster/windows.ts';
import { Region, type Window } from '../../region/region.ts';
import { drawRows } from './drand48.ts';
import { type CalculationGrid, fillVariable } from './grid-variables.ts';
import { compileModifier } from './modifiers.ts';

/** A band of a GeoTIFF. */
export interface MapFile {
  readonly path: string;
  readonly band: number;
  readonly legend: Legend;
}

export interface Calculation extends CalculationGrid {
  readonly program: MapProgram;
  readonly maps: readonly MapFile[];
  /** Rasters, but not volumes, are null where this is null or rounds to 0. */
  readonly mask?: MapFile;
  readonly seed: number;
  /** What each thread may hold: half for the files' blocks, and half for the columns. */
  readonly threadBytes: number;
}

export interface BlockOrder {
  readonly level: number;
  readonly window: Window;
  /** In shared memory: the window's cells for each output in turn. */
  readonly into: Float64Array;
}

type Fill = (level: number, window: Window, into: Float64Array) => void | Promise<void>;

/** That of our GeoTIFFs' tiles. */
const SIDE = 256;

function shut(values: Float64Array, gates: Float64Array): void {
  for (let i = 0; i < values.length; i++) if (!(Math.abs(gates[i]) >= 0.5)) values[i] = Number.NaN;
}

function mapFill(
  calculation: Calculation,
  { map, offset, modifier }: MapReference,
  seen: readonly Raster[],
  gates: Float64Array,
): Fill {
  const { region, maps, mask, isVolume } = calculation;
  const [row, col, up] = offset;
  const shifted = (raster: Raster): Raster => cropRaster(raster, { row, col, rows: region.rows, cols: region.cols });
  const { band, legend } = maps[map];
  const [raster, gate] = [shifted(seen[map]), mask && !seen[map].isVolume && shifted(seen[maps.length])];
  const modify = modifier && compileModifier(modifier, legend);
  return async (own, window, into) => {
    const level = isVolume ? own + up : own;
    if (level >= 0 && level < region.levels) await raster.read(band, level, window, into);
    else into.fill(Number.NaN);
    if (mask && gate) {
      await gate.read(mask.band, own, window, gates.subarray(0, into.length));
      shut(into, gates);
    }
    modify?.(into);
  };
}

/** GRASS goes level by level and row by row, and within a row each call of rand() draws for all its columns. */
function drawFill({ region, program, seed }: Calculation, draw: number): Fill {
  const stride = BigInt(program.draws * region.cols);
  return (level, { row, col, cols }, into) =>
    drawRows(seed, BigInt(level * region.rows + row) * stride + BigInt(draw * region.cols + col), stride, cols, into);
}

function runnerOf(calculation: Calculation, rasters: readonly Raster[]): Runner<BlockOrder, number[]> {
  const { program, threadBytes } = calculation;
  const seen = rasters.map((raster) => resample(raster, calculation.region));
  const fitting = threadBytes / 2 / (8 * SIDE * (program.inputs.length + 1));
  const piece = { rows: Math.min(Math.max(Math.floor(fitting), 1), SIDE), cols: SIDE };
  const [gates, ...columns] = [null, ...program.inputs].map(() => new Float64Array(piece.rows * piece.cols));
  const fillOf = (input: MapInput): Fill => {
    if ('map' in input) return mapFill(calculation, input, seen, gates);
    if ('draw' in input) return drawFill(calculation, input.draw);
    return (level, window, into) => fillVariable(input.variable, calculation, level, window, into);
  };
  const fills = program.inputs.map(fillOf);
  const evaluator = createEvaluator(program);

  return {
    async run({ level, window, into }) {
      for (const part of cutWindow(window, piece)) {
        const { rows, cols } = part;
        for (const [at, fill] of fills.entries()) await fill(level, part, columns[at].subarray(0, rows * cols));
        evaluator.run(columns, rows * cols, (output, values, start) => {
          const corner = output * window.rows * window.cols + offsetIn(window, part.row, part.col);
          for (let at = start, end = start + values.length, length = 0; at < end; at += length) {
            length = Math.min(cols - (at % cols), end - at);
            into.set(
              values.subarray(at - start, at - start + length),
              corner + Math.floor(at / cols) * window.cols + (at % cols),
            );
          }
        });
      }
      return [...evaluator.troubled];
    },
    close: async () => void (await Promise.all(rasters.map((raster) => raster.close()))),
  };
}

/** Its result is the steps that deserve a warning. */
export const mapcalcTask: Task<Calculation, BlockOrder, number[]> = {
  name: 'mapcalc',
  async start(given) {
    // A copy between threads loses the class, and a new Region might not keep the last bit of a resolution.
    const calculation = { ...given, region: Object.assign(new Region(given.region), given.region) };
    const { maps, mask, threadBytes } = calculation;
    const oneOfMany = new BlockCache(threadBytes / 2);
    const rasters: Raster[] = [];
    for (const { path } of mask ? [...maps, mask] : maps) rasters.push(await openRaster(path, { oneOfMany }));
    return runnerOf(calculation, rasters);
  },
};
