// A map name is a file: `output=dem` writes dem.tif, and `raster=dem` finds it. Volumes are named the same way.
import { PointbinError } from '../../base/errors.ts';
import { isFile, withoutMapset } from '../region/current-region.ts';

/** GRASS names often hold dots, as in "lidar.min", so only these count as extensions. */
const EXTENSION = /\.(tiff?|asc|png|npy|csv|vti|vtk|html)$/i;

/** The file that a map of this name is written to. */
export function mapOutputPath(name: string): string {
  return EXTENSION.test(name) ? name : `${withoutMapset(name)}.tif`;
}

/** The file of a map that exists. */
export function findMap(name: string): string {
  const stem = withoutMapset(name);
  const path = [mapOutputPath(name), name, `${stem}.tiff`, `${stem}.asc`].find(isFile);
  if (path !== undefined) return path;
  throw new PointbinError('NOT_FOUND', `${name}: there is no such map (${mapOutputPath(name)}); check the name`);
}

/** The file of a vector map: GeoJSON, with or without its extension. Any other name is left as it is. */
export function findVector(name: string): string {
  return [name, `${withoutMapset(name)}.geojson`, `${withoutMapset(name)}.json`].find(isFile) ?? name;
}

/** While this exists, rasters are read through it. */
export const MASK_FILE = mapOutputPath('MASK');
/** Volumes are read through this on request. */
export const VOLUME_MASK_FILE = mapOutputPath('RASTER3D_MASK');
