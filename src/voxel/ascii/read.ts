export { readVolumeText } from '../../raster/ascii/volume.ts';
