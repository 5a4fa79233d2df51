import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs';
import { onFile, PointbinError } from '../../base/errors.ts';
import type { Run } from '../../base/run.ts';
import { decodeText } from '../../base/text-file.ts';
import type { Crs } from '../../crs/crs.ts';
import { withCloud } from '../../points/cloud.ts';
import { scanCloud } from '../../points/scan.ts';
import { type Box, isEmptyBox } from '../../region/box.ts';
import { layerBounds, readLayer } from '../../region/polygon/geojson-layer.ts';

export interface Extent {
  /** For messages. */
  readonly name: string;
  readonly bounds: Box;
  readonly crs: Crs | null;
}

function isGeoJson(path: string): boolean {
  if (!existsSync(path) || !statSync(path).isFile() || /(^|[\\/])ept\.json$/.test(path)) return false;
  const head = new Uint8Array(64);
  const fd = onFile(path, () => openSync(path, 'r'));
  const size = readSync(fd, head);
  closeSync(fd);
  return decodeText(head.subarray(0, size)).trimStart().startsWith('{');
}

async function measure(name: string, run: Run): Promise<Extent> {
  if (isGeoJson(name)) {
    const layer = await readLayer(name, run.warn);
    return { name, bounds: layerBounds(layer), crs: layer.crs };
  }
  return withCloud(name, {}, run, async (cloud) => {
    const { bounds } = await scanCloud(cloud, {}, run);
    return { name, bounds, crs: cloud.crs };
  });
}

/** The extent of a GeoJSON file, or of the points of a cloud, whatever its header claims. */
export async function vectorExtent(name: string, run: Run): Promise<Extent> {
  const extent = await measure(name, run);
  if (isEmptyBox(extent.bounds)) throw new PointbinError('NO_POINTS', `${name}: is empty, so it has no extent`);
  return extent;
}
