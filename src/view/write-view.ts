import { existsSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { PointbinError } from '../base/errors.ts';
import type { Checked, Given } from '../base/options/table.ts';
import { group, option } from '../base/options/table.ts';
import { POSITIVE, TEXT } from '../base/options/types.ts';
import { checkOutput, OVERWRITE_OPTIONS, writeOutputs } from '../base/output-file.ts';
import { RUN_OPTIONS, type Run, type RunOptions, withOptions } from '../base/run.ts';
import { isGridFile } from '../jobs/info/describe.ts';
import type { PointInputs } from '../points/inputs/expand.ts';
import { CRS_OPTIONS, READ_OPTIONS } from '../points/options.ts';
import { openRasterOrVolume } from '../voxel/open.ts';
import { writePage } from './page.ts';
import { quickSurface, type Subject } from './quick-surface.ts';

export const VIEW_OPTIONS = {
  ...group('Output', {
    output: option('FILE', TEXT, 'write this .html file, and do not open it', { short: 'o' }),
    ...OVERWRITE_OPTIONS,
    resolution: option('R', POSITIVE, 'for points: the cell size of the surface (default: to suit a screen)'),
  }),
  ...CRS_OPTIONS,
  ...READ_OPTIONS,
  ...RUN_OPTIONS,
};

export interface ViewOptions extends Given<typeof VIEW_OPTIONS>, RunOptions {
  output: string;
}

async function subjectOf(inputs: PointInputs, options: Checked<typeof VIEW_OPTIONS>, run: Run): Promise<Subject> {
  const [path, ...others] = [inputs].flat();
  const isFile = typeof path === 'string' && others.length === 0 && existsSync(path) && statSync(path).isFile();
  if (!isFile || !isGridFile({ path })) return quickSurface(inputs, options, run);
  return { name: path, paths: [path], raster: await openRasterOrVolume(path, run), notes: [] };
}

/** Writes a self-contained page that shows a raster, a volume, or a quick surface of some points. */
export function writeView(inputs: PointInputs, given: ViewOptions): Promise<{ outputs: string[]; notes: string[] }> {
  return withOptions(VIEW_OPTIONS, given, async (options, run) => {
    const { output = '' } = options;
    if (!/\.html?$/i.test(output)) throw new PointbinError('BAD_OPTION', 'the output is a page; give -o NAME.html');
    checkOutput(output, options);
    const { name, paths, raster, notes } = await subjectOf(inputs, options, run);
    try {
      checkOutput(output, options, paths);
      const captions = { title: basename(name), notes };
      return {
        outputs: [output],
        notes: await writeOutputs(options, (create) => writePage(raster, create(output), captions, run)),
      };
    } finally {
      await raster.close();
    }
  });
}
