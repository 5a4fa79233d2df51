import { binningCommand } from './binning-command.ts';

export const command = binningCommand({
  name: 'voxel',
  description: 'Bins points into a volume. With several methods, each gets a file NAME_METHOD.ext.',
  examples: [
    'pointbin voxel forest.laz -o forest.tif --resolution 2 --zresolution 1 --method n,proportional_n,ev3',
    'pointbin voxel tiles/ -o structure.vti --resolution 5 --zresolution 1 --above-ground --method n',
  ],
});
