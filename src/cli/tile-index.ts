import { plural } from '../base/format.ts';
import { INDEX_OPTIONS, type IndexOptions } from '../jobs/index/options.ts';
import { writeIndex } from '../jobs/index/write-index.ts';
import { printJson } from '../terminal/summary.ts';
import { defineCommand } from './command.ts';
import { JSON_OPTIONS, POINT_INPUTS } from './shared-options.ts';

export const command = defineCommand<IndexOptions & { json?: boolean }>({
  name: 'index',
  description: 'Writes a tile index. Given as an input, it spares opening the tiles that a grid misses.',
  inputs: POINT_INPUTS,
  options: { ...INDEX_OPTIONS, ...JSON_OPTIONS },
  examples: [
    'pointbin index tiles/ -o tiles.geojson',
    'pointbin index tiles/ -o tiles.parquet --exact --path-prefix s3://county/tiles',
    'pointbin grid tiles.geojson -o part.tif --bounds 0,0,500,500 --resolution 1',
  ],
  async run(inputs, options, terminal) {
    const summary = await writeIndex(inputs, options);
    const skipped = summary.brokenInputs > 0 ? `; skipped ${plural(summary.brokenInputs, 'broken input')}` : '';
    terminal.say(`${options.output}: ${plural(summary.tiles, 'tile')}, ${plural(summary.count, 'point')}${skipped}`);
    if (options.json) await printJson(summary, terminal);
  },
});
