import { binningCommand } from './binning-command.ts';

export const command = binningCommand({
  name: 'grid',
  description: 'Bins points into a raster, with one band for each method.',
  examples: [
    'pointbin grid tiles/*.laz -o canopy.tif --resolution 1 --method max,p95,n,intensity_mean',
    'pointbin grid tiles/ -o dtm.tif -o dtm.png --resolution 1 --class-filter 2 --fill 20',
    'pointbin grid tiles/ -o chm.tif --resolution 1 --above-ground --method max',
  ],
});
