import { plural } from '../base/format.ts';
import { type IndexOptions, writeIndex } from '../jobs/index/write-index.ts';
import { printJson } from '../terminal/summary.ts';
import { defineCommand } from './command.ts';
import {
  INPUT_CRS_OPTION,
  JSON_OPTION,
  OVERWRITE_OPTION,
  POINT_INPUTS,
  READ_OPTIONS,
  RUN_OPTIONS,
} from './shared-options.ts';

export const command = defineCommand<IndexOptions & { json?: boolean }>({
  name: 'index',
  description: 'Writes a tile index. Given as an input, it spares opening the tiles that a grid misses.',
  inputs: POINT_INPUTS,
  options: {
    Output: [
      { flags: '-o, --output <FILE>', description: 'the index: .geojson, .vpc, .gpkg or .parquet' },
      { flags: '--scan', description: 'measure each tile, rather than trust its header' },
      { flags: '--exact', description: 'outline the points of each tile, rather than draw its box' },
      { flags: '--path-prefix <FOLDER>', description: 'the folder or URL under which readers will find the tiles' },
      { flags: '--crs <CRS>', description: "the CRS of the footprints (default: the first tile's)" },
      OVERWRITE_OPTION,
      JSON_OPTION,
    ],
    Reading: [INPUT_CRS_OPTION, ...READ_OPTIONS],
    Resources: RUN_OPTIONS,
  },
  examples: [
    'pointbin index tiles/ -o tiles.geojson',
    'pointbin grid tiles.geojson -o part.tif --bounds 0,0,500,500 --resolution 1',
  ],
  async run(inputs, options, terminal) {
    const summary = await writeIndex(inputs, options);
    const skipped = summary.brokenInputs > 0 ? `; skipped ${plural(summary.brokenInputs, 'broken input')}` : '';
    terminal.say(`${options.output}: ${plural(summary.tiles, 'tile')}, ${plural(summary.count, 'point')}${skipped}`);
    if (options.json) await printJson(summary, terminal);
  },
});
