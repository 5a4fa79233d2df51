import { binningCommand } from './binning-command.ts';

export const command = binningCommand({
  name: 'dtm',
  description: 'Makes a model of the bare terrain. A cloud without ground points is classified first.',
  examples: [
    'pointbin dtm raw/ -o terrain.tif -o terrain.png',
    'pointbin dtm tiles/ -o terrain.tif --resolution 1 --classify reset,noise,ground',
  ],
});
