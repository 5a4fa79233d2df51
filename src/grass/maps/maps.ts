// A map name is a file: `output=dem` writes dem.tif, and `raster=dem` finds it. A raster and a volume may share a
// name, as in GRASS: the one that comes second is dem@2d.tif or dem@3d.tif, which no map's own name leads to.
import { PointbinError } from '../../base/errors.ts';
import { isFile, withoutMapset } from '../region/current-region.ts';

/** GRASS names often hold dots, as in "lidar.min", so only these count as extensions. */
const EXTENSION = /\.(tiff?|asc|png|npy|csv|vti|vtk|html)$/i;

/** The file of a map, unless a map of the other kind has taken it. */
export function mapOutputPath(name: string): string {
  return EXTENSION.test(name) ? name : `${withoutMapset(name)}.tif`;
}

function secondPath(name: string, isVolume: boolean): string {
  return `${withoutMapset(name)}@${isVolume ? 3 : 2}d.tif`;
}

/** The files that may hold a map, the likeliest first. */
export function mapFiles(name: string, isVolume: boolean): string[] {
  const stem = withoutMapset(name);
  return [secondPath(name, isVolume), mapOutputPath(name), name, `${stem}.tiff`, `${stem}.asc`].filter(isFile);
}

/** Undefined for a file that is missing or cannot be read. */
async function holdsVolume(path: string): Promise<boolean | undefined> {
  if (!isFile(path)) return undefined;
  try {
    const map = await (await import('../../raster/open.ts')).openRaster(path);
    await map.close();
    return map.isVolume;
  } catch (error) {
    if (error instanceof PointbinError) return undefined;
    throw error;
  }
}

/** The file to write a map to. It never holds a map of the other kind, unless `name` is that of the file itself. */
export async function mapTarget(name: string, isVolume: boolean): Promise<string> {
  const [first, second] = [mapOutputPath(name), secondPath(name, isVolume)];
  if (first === name) return name;
  return isFile(second) || (await holdsVolume(first)) === !isVolume ? second : first;
}

/** "scan:intensity" and "scan.tif:2" name a band, unless there is a map of that whole name. */
export function splitBand(name: string, isVolume: boolean): { map: string; band?: string } {
  const [, map, band] = name.match(/^(.+):([^:\\/]+)$/s) ?? [];
  return map !== undefined && mapFiles(name, isVolume).length === 0 ? { map, band } : { map: name };
}

/** The file of a vector map: GeoJSON, with or without its extension. Any other name is left as it is. */
export function findVector(name: string): string {
  return [name, `${withoutMapset(name)}.geojson`, `${withoutMapset(name)}.json`].find(isFile) ?? name;
}

/** While this exists, rasters are read through it. */
export const MASK_FILE = mapOutputPath('MASK');
/** Volumes are read through this on request. */
export const VOLUME_MASK_FILE = mapOutputPath('RASTER3D_MASK');
