import { importText, TEXT_FLAGS, TEXT_OPTIONS } from '../import/text-input.ts';
import { defineGrassCommand } from '../syntax/command.ts';
import { cellType } from '../syntax/syntax.ts';

export const command = defineGrassCommand({
  name: 'r-in-xyz',
  description: 'Bins the points of a text file into a raster on the current region.',
  flags: TEXT_FLAGS,
  options: {
    ...TEXT_OPTIONS,
    type: { description: 'the type of the cells; method=n is always CELL', parse: cellType, default: 'FCELL' },
  },
  examples: [
    'g-region $(r-in-xyz -sg input=points.txt separator=space) res=1 -a',
    'r-in-xyz input=points.txt output=dem separator=space method=median',
    'r-in-xyz input=points.csv output=low,count separator=comma method=min,n',
  ],
  run: (call) => importText(call, false, (method) => (method === 'n' ? 'int32' : call.options.type)),
});
