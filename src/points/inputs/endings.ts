// Which of the files in a folder or a bucket are point clouds.
import type { ByteSource } from '../../base/bytes/byte-source.ts';
import { decodeText } from '../../base/text-file.ts';

export const EPT_FILE = 'ept.json';
/** The folders of an EPT cloud. Taking their files too would count its points twice. */
export const EPT_PARTS = /^ept-(data|hierarchy|sources)$/;

/** Formats that are not read are here too, so that they are refused by name and not passed over. */
const CLOUD_NAME =
  /\.(la[sz]|copc|[sz]poc|npy|xyz\w*|pts|ptx|ply|pcd|e57|zlas)(\.gz)?$|\.(txt|csv|tsv|dat)\.gz$|\.(la[sz]|xyz)\.(zip|7z|bz2|xz|zst)$|(^|[/\\])ept\.json$/i;
/** These can as well be a read-me, a list of tiles or a raster. */
const MAYBE_CLOUD_NAME = /\.(txt|csv|tsv|dat|asc)$/i;
const INDEX_NAME = /\.((geo)?json|vpc|gpkg|(geo)?parquet|shp|zip)$|\.(geojson|vpc|gpkg)\.gz$|\.(gpkg|zip):[^/\\:]+$/i;
export const PARQUET_NAME = /\.(geo)?parquet$/i;
const SAMPLE_BYTES = 8192;

export function hasCloudEnding(path: string): boolean {
  return CLOUD_NAME.test(path) || MAYBE_CLOUD_NAME.test(path) || /\.(json|gz|tiff?|parquet)$/i.test(path);
}

export function mayBeIndex(path: string): boolean {
  return INDEX_NAME.test(path) && !CLOUD_NAME.test(path);
}

/** Whether a pattern says how its files end, so that all that it matches are meant. */
export function namesEnding(pattern: string): boolean {
  return /\.[^*?/\\]+$/.test(pattern);
}

/** By its name; for Parquet, by its footer; for text, by whether it starts mostly with lines of three or more numbers. */
export async function isCloud(path: string, open: () => Promise<ByteSource | undefined>): Promise<boolean> {
  if (!MAYBE_CLOUD_NAME.test(path) && !PARQUET_NAME.test(path)) return CLOUD_NAME.test(path);
  const source = await open();
  if (!source) return false;
  if (PARQUET_NAME.test(path)) return (await import('../parquet/role.ts')).holdsPoints(source);
  const text = decodeText(await source.read(0, SAMPLE_BYTES).finally(() => source.close()));
  const isRasterOrList = /^\s*(ncols\s|north:)|^[^#\n]*\w\.la[sz]\b.*\d/im.test(text);
  const lines = text.split('\n').filter((line) => /^\s*[^#\s]/.test(line));
  const isNumber = (field: string): boolean => field !== '' && !Number.isNaN(Number(field));
  const rows = lines.filter((line) => line.split(/[\s,;|"]+/).filter(isNumber).length >= 3);
  return !isRasterOrList && rows.length > 0 && rows.length * 2 >= lines.length;
}
