import { binningCommand } from './binning-command.ts';

export const command = binningCommand({
  name: 'chm',
  description: 'Makes a model of the height of the canopy. A cloud without ground points is classified first.',
  examples: [
    'pointbin chm raw/ -o canopy.tif --resolution 0.5',
    'pointbin chm tiles/ -o canopy.tif --base-raster terrain.tif',
  ],
});
