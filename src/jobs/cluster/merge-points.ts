import { badOption } from '../../base/errors.ts';
import { type Given, option } from '../../base/options/table.ts';
import { TEXT } from '../../base/options/types.ts';
import { checkOutput, OVERWRITE_OPTIONS, writeOutputs } from '../../base/output-file.ts';
import { RUN_OPTIONS, type RunOptions, withOptions } from '../../base/run.ts';
import type { Crs } from '../../crs/crs.ts';
import type { WrittenEpt } from '../../points/ept/write/written.ts';
import { octreeFormatOf } from '../convert/output.ts';

const MERGE_POINTS_OPTIONS = {
  output: option('FILE', TEXT, 'NAME.copc.laz or FOLDER/ept.json, as the shares are'),
  ...OVERWRITE_OPTIONS,
  ...RUN_OPTIONS,
};

export interface MergePointsOptions extends Given<typeof MERGE_POINTS_OPTIONS>, RunOptions {
  output: string;
}

export interface MergePointsSummary {
  readonly outputs: string[];
  readonly shares: number;
  readonly points: number;
  readonly crs: Crs | null;
}

/** Joins all shares of a job into the COPC or EPT that one run would have made. `parts` are files, folders or patterns. */
export function mergePointShares(
  parts: string | readonly string[],
  given: MergePointsOptions,
): Promise<MergePointsSummary> {
  return withOptions(MERGE_POINTS_OPTIONS, given, async (options, run) => {
    const { output = '', overwrite = false } = options;
    const format = octreeFormatOf(output);
    if (!format) throw badOption('shares of points merge into an output NAME.copc.laz or FOLDER/ept.json');
    const shares = await (await import('./point-shares.ts')).openPointShares([parts].flat(), format, run);
    const trees = shares.map(({ tree }) => tree);
    if (format === 'ept') {
      const { mergeEpts } = await import('../../points/ept/write/writer.ts');
      await mergeEpts(trees as WrittenEpt[], output, overwrite, run);
    } else {
      const { mergeCopcs } = await import('../../points/copc/write/writer.ts');
      checkOutput(
        output,
        options,
        shares.map(({ path }) => path),
      );
      await writeOutputs(options, (create) => mergeCopcs(trees, create(output), run));
    }
    const points = trees.reduce((sum, { header }) => sum + header.count, 0);
    return { outputs: [output], shares: shares.length, points, crs: trees[0].crs };
  });
}
