import { PointbinError } from '../../base/errors.ts';
import { MEGABYTE } from '../../base/format.ts';
import { group, option } from '../../base/options/table.ts';
import { repeated, TEXT } from '../../base/options/types.ts';
import { RUN_OPTIONS, type RunOptions, withOptions } from '../../base/run.ts';
import type { Crs } from '../../crs/crs.ts';
import type { Band, Raster } from '../../raster/raster.ts';
import { overlapOf, readPart, sharedConstant } from '../../raster/windows.ts';
import type { Region, Window } from '../../region/region.ts';
import { shareWindow, withoutShare } from '../bin/share.ts';
import { withNamedBands } from '../grids/named-bands.ts';
import { RASTER_OUTPUT_OPTIONS, type RasterOutputOptions } from '../grids/options.ts';
import { checkRasterOutputs, outputShapeOf, writeRasterOutputs } from '../grids/outputs.ts';
import type { Share } from './raster-shares.ts';

export const MERGE_OPTIONS = {
  ...group('Output', {
    output: option(
      'FILE',
      repeated(TEXT),
      'the extension picks the format, as in grid and voxel, or a COPC or EPT; may be repeated',
      {
        short: 'o',
      },
    ),
  }),
  ...RASTER_OUTPUT_OPTIONS,
  ...RUN_OPTIONS,
};

export interface MergeOptions extends RasterOutputOptions, RunOptions {
  /** The extension picks the format. */
  output: string | readonly string[];
  /** @internal The command line, to record. */
  command?: string;
}

export interface MergeSummary {
  /** The files written. */
  readonly outputs: string[];
  readonly shares: number;
  readonly region: Region;
  readonly crs: Crs | null;
  readonly names: string[];
}

/** Enough for a row of tiles of a wide share, each of which serves two rows of the output's. */
const LARGEST_CACHE = 128 * MEGABYTE;

/** A share picks a wider type only where its own values need it, so the widest is what one run would pick. */
function widestBands(shares: readonly Share[]): Band[] {
  return shares[0].raster.bands.map(({ name, type }, band) => ({
    name,
    type: shares.every(({ raster }) => raster.bands[band].type === type) ? type : 'float64',
  }));
}

function joined(shares: readonly Share[], command: string | undefined): Raster {
  const [{ region, raster: first }] = shares;
  const slices = shares.map(({ raster, subset }) => ({ raster, rows: shareWindow(region, subset) }));
  /** For each share that a window meets: its part of the window, and the same in the share's own rows. */
  function* cut(window: Window): Generator<{ raster: Raster; part: Window; local: Window }> {
    // Shares are of nearly equal height, so the first to be met is no earlier than this.
    const start = Math.max(0, Math.floor((window.row / region.rows) * slices.length) - 1);
    for (let i = start; i < slices.length && slices[i].rows.row < window.row + window.rows; i++) {
      const { raster, rows } = slices[i];
      const part = overlapOf(window, rows);
      if (part) yield { raster, part, local: { ...part, row: part.row - rows.row } };
    }
  }
  return {
    region,
    isVolume: first.isVolume,
    crs: first.crs,
    bands: widestBands(shares),
    metadata: { ...withoutShare(first.metadata), ...(command && { merge_command: command }) },
    async read(band, level, window, into) {
      for (const { raster, part, local } of cut(window)) {
        await readPart((values) => raster.read(band, level, local, values), part, window, into);
      }
    },
    constant: (band, level, window) =>
      sharedConstant(cut(window), ({ raster, local }) => raster.constant?.(band, level, local)),
    close: async () => undefined,
  };
}

/** Joins all shares of a job into the grid that one run would have made. `parts` are files, folders or patterns. */
export function mergeShares(parts: string | readonly string[], given: MergeOptions): Promise<MergeSummary> {
  return withOptions(MERGE_OPTIONS, given, async (options, run) => {
    const paths = options.output ?? [];
    if (paths.length === 0) throw new PointbinError('BAD_OPTION', 'no output was given; add -o merged.tif');
    const { openRasterShares } = await import('./raster-shares.ts');
    const shares = await openRasterShares([parts].flat(), Math.min(run.memory / 2, LARGEST_CACHE), run);
    const raster = await withNamedBands(joined(shares, options.command), run);
    const shape = outputShapeOf(raster);
    checkRasterOutputs(
      paths,
      shape,
      options,
      shares.map(({ path }) => path),
    );
    const outputs = await writeRasterOutputs(raster, paths, options, run);
    return { outputs, shares: shares.length, region: raster.region, crs: raster.crs, names: [...shape.bandNames] };
  });
}
