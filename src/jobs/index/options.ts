import { type Checked, flag, type Given, group, option } from '../../base/options/table.ts';
import { TEXT } from '../../base/options/types.ts';
import { OVERWRITE_OPTIONS } from '../../base/output-file.ts';
import { RUN_OPTIONS, type RunOptions } from '../../base/run.ts';
import { CRS_OPTIONS, READ_OPTIONS } from '../../points/options.ts';

export const INDEX_OPTIONS = {
  ...group('Output', {
    output: option('FILE', TEXT, 'the index: .geojson, .vpc, .gpkg or .parquet', { short: 'o' }),
    scan: flag('measure each tile, rather than trust its header'),
    exact: flag('outline the points of each tile, rather than draw its box'),
    pathPrefix: option('FOLDER', TEXT, 'the folder or URL under which readers will find the tiles'),
    ...OVERWRITE_OPTIONS,
  }),
  ...CRS_OPTIONS,
  crs: { ...CRS_OPTIONS.crs, help: "the CRS of the footprints (default: the first tile's)" },
  ...READ_OPTIONS,
  ...RUN_OPTIONS,
};

export interface IndexOptions extends Given<typeof INDEX_OPTIONS>, RunOptions {
  output: string;
}

export type IndexSettings = Checked<typeof INDEX_OPTIONS>;
