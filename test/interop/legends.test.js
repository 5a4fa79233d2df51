// GDAL shows the colours, labels and nodata that we write.
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { binPoints } from '../../src/index.ts';
import { grassSession } from '../support/grass-session.js';
import { sample, scratch } from '../support/helpers.js';
import { peer } from '../support/peers.js';

const infoOf = (path) => JSON.parse(peer('gdalinfo', ['-json', path]).stdout);

async function binned(input, options) {
  const output = join(scratch(), 'out.tif');
  await binPoints(sample(input), { resolution: 5, output, ...options });
  return infoOf(output).bands;
}

it('true colour is bytes with transparency', async () => {
  const bands = await binned('format7.laz', { method: 'rgb' });
  expect(bands.map(({ type, colorInterpretation }) => `${type} ${colorInterpretation}`)).toEqual(
    ['Red', 'Green', 'Blue', 'Alpha'].map((name) => `Byte ${name}`),
  );
});

it('classes have their names and colours, and null its value', async () => {
  const [band] = await binned('scene.laz', { method: 'classification_mode', nodata: -5 });
  expect([band.categories[2], band.categories[6], band.noDataValue]).toEqual(['Ground', 'Building', -5]);
  expect(band.colorTable.entries[6]).not.toEqual(band.colorTable.entries[2]);
});

it('a map has what r-category, r-colors and r-support gave it', async () => {
  const run = grassSession({ 'labels.txt': '1:Oak & <ash>\n', 'colours.txt': '1 10:20:30\n3 30:40:50\n' });
  await run.raster('cover', ['1 2 3']);
  await run.transcript([
    'r-category cover rules=labels.txt separator=:',
    'r-colors cover rules=colours.txt',
    'r-support cover title=Cover units=class',
  ]);
  const { bands, metadata } = infoOf(join(run.folder, 'cover.tif'));
  expect([bands[0].categories[1], bands[0].colorTable.entries[2], bands[0].unit]).toEqual([
    'Oak & <ash>',
    [20, 30, 40, 255],
    'class',
  ]);
  expect(Object.values(metadata[''])).toContain('Cover');
});
