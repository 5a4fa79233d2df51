// What follows binning.
import { writeFileSync } from 'node:fs';
import { binPoints } from '../../dist/lib/index.js';
import { faster, pointbin, within } from '../commands.js';
import { run } from '../measure.js';
import { grassMapcalc } from '../peers/text.js';

const EXPRESSION = 'c = if(a > b, a - b, null())';
const METRICS = 'p95,mean,n';

export function mapJobs({ old }) {
  const { resolution, bounds, las, tiles } = old;
  const [west, south, east, north] = bounds;
  return {
    'r-mapcalc, 25 times the cells': async () => {
      for (const [name, method] of Object.entries({ a: 'max', b: 'mean' })) {
        const options = { bounds, resolution: resolution / 5, fill: 2, overwrite: true };
        await binPoints(await las(), { ...options, method, output: `${name}.tif` });
      }
      run(pointbin`g-region raster=a`);
      return {
        ours: pointbin`r-mapcalc ${EXPRESSION}`,
        against: [faster(grassMapcalc(old, EXPRESSION), 2)],
        points: Number.NaN,
      };
    },
    'zones, 10,000 plots': () => {
      const along = (from, to, step) => from + ((to - from) * (step + 0.5)) / 100;
      const centre = (_, at) => `${along(west, east, at % 100)},${along(south, north, Math.floor(at / 100))}\n`;
      writeFileSync('plots.csv', `x,y\n${Array.from({ length: 10_000 }, centre).join('')}`);
      const grid = pointbin`grid ${tiles()} -o ours.tif --resolution ${resolution} --method ${METRICS}`;
      return {
        ours: pointbin`zones ${tiles()} -o ours.csv --polygon plots.csv --radius ${3.7 * resolution} --method ${METRICS}`,
        against: [within('grid', grid, 1.5)],
      };
    },
  };
}
