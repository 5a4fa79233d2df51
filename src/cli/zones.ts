import { badOption } from '../base/errors.ts';
import { formatCount, plural } from '../base/format.ts';
import { STATISTICS } from '../binning/statistics/table.ts';
import { measureZones } from '../jobs/zones/measure-zones.ts';
import { ZONES_OPTIONS, type ZonesOptions } from '../jobs/zones/options.ts';
import { describePoints, printJson } from '../terminal/summary.ts';
import { defineCommand } from './command.ts';
import { JSON_OPTIONS, POINT_INPUTS } from './shared-options.ts';

function methodHelp(): string {
  const usable = Object.entries(STATISTICS).filter(([, { proportional }]) => !proportional);
  const lines = usable.map(([name, { description }]) => `  ${name.padEnd(18)}${description.replace('cell', 'zone')}\n`);
  return `\nMethods (a dimension may come first, as in intensity_mean):\n${lines.join('')}`;
}

export const command = defineCommand<ZonesOptions & { json?: boolean }>({
  name: 'zones',
  description: 'Computes statistics of the points in each plot, stand or other feature, with a row for each.',
  inputs: POINT_INPUTS,
  options: { ...ZONES_OPTIONS, ...JSON_OPTIONS },
  examples: [
    'pointbin zones tiles/ --polygon plots.gpkg --above-ground --method p95,cover2,n -o plots.csv',
    'pointbin zones tiles/ --polygon centres.csv --radius 11.28 --method max,mean -o plots.geojson',
  ],
  notes: methodHelp,
  async run(inputs, { json, ...options }, terminal) {
    if (!options.output && !json) throw badOption('no output was given; add -o plots.csv');
    const { rows, ...summary } = await measureZones(inputs, options);
    const { outputs, emptyZones, points, brokenInputs, notes } = summary;
    terminal.say(
      ...notes,
      [...outputs, `${plural(rows.length, 'zone')}, ${formatCount(emptyZones)} of them empty`].join(': '),
      describePoints(points),
      ...(brokenInputs > 0 ? [`skipped: ${plural(brokenInputs, 'broken input')}`] : []),
    );
    if (json) await printJson({ ...summary, zones: rows.length, ...(!options.output && { rows }) }, terminal);
  },
});
