// The one reader of vector files. A format is told from its content.
import { existsSync, statSync } from 'node:fs';
import { posix } from 'node:path';
import { resolveLocation } from '../../base/bytes/location.ts';
import { byteInputName } from '../../base/bytes/open.ts';
import type { ByteContext } from '../../base/bytes/options.ts';
import { readSidecar, readWhole, unpacked } from '../../base/bytes/whole.ts';
import { PointbinError, type Warn } from '../../base/errors.ts';
import { decodeText, parseJson } from '../../base/text-file.ts';
import { geoJsonLayer } from './geojson.ts';
import { chooseLayer, type Layer } from './layer.ts';
import { isWktGeometry, parseWktGeometries } from './wkt.ts';

const FORMATS = 'GeoJSON, a shapefile, a GeoPackage, GeoParquet, WKT, or CSV with a column of WKT or with x and y';

/** Reads WKT or GeoJSON text, a GeoJSON object, or a file. `option` is what to call those that have no name. */
export async function givenFeatures(given: string | object, option: string, context: ByteContext): Promise<Layer> {
  if (given instanceof URL) return readFeatures(given, context);
  if (typeof given !== 'string') return geoJsonLayer(given, option, context.warn);
  const isText = /^\s*\{/.test(given) || (isWktGeometry(given) && !/\.[a-z]{3,}(:.*)?$/i.test(given));
  return isText && !existsSync(given) ? textLayer(given, option, context.warn) : readFeatures(given, context);
}

/** Reads a path or URL. One of the layers of a GeoPackage or a zip archive is named as in "plots.gpkg:trees". */
export async function readFeatures(given: string | URL, context: ByteContext): Promise<Layer> {
  const [location, wanted] = splitLayer(given);
  const name = byteInputName(location);
  const bytes = await unpacked(await readWhole(location, context), name);
  const head = Buffer.from(bytes.subarray(0, 16)).toString('latin1');
  const { warn } = context;
  if (head.startsWith('SQLite format 3')) {
    if (typeof location === 'string' && existsSync(`${location}-wal`) && statSync(`${location}-wal`).size > 0) {
      warn(`${name}: is open in another program, and its latest edits may be missing; close it there first`);
    }
    return (await import('./geopackage.ts')).geoPackageLayer(bytes, name, wanted, warn);
  }
  if (head.startsWith('PAR1')) return (await import('./geoparquet.ts')).geoParquetLayer(bytes, name, warn);
  if (head.startsWith('PK\x03\x04')) return zippedLayer(bytes, name, wanted, warn);
  if (/\.(shx|dbf|prj)$/i.test(name)) throw unknownFormat(name, 'is only a part of a shapefile', 'its .shp');
  if (head.startsWith('\0\0\x27\x0a')) {
    const beside = (ending: string): Promise<Uint8Array | undefined> => readSidecar(location, ending, context);
    return (await import('./shapefile.ts')).shapefileLayer(bytes, name, beside, warn);
  }
  return textLayer(decodeText(bytes), name, warn);
}

function splitLayer(given: string | URL): [location: string | URL, layer?: string] {
  const match =
    typeof given === 'string' && !existsSync(given) && given.match(/^([^?]*\.(?:gpkg|zip)(?:\?.*)?):([^:]+)$/is);
  return match ? [resolveLocation(match[1]), match[2]] : [resolveLocation(given)];
}

function unknownFormat(name: string, problem: string, wanted = FORMATS): PointbinError {
  return new PointbinError('UNSUPPORTED', `${name}: ${problem}; give ${wanted}`);
}

async function textLayer(text: string, name: string, warn: Warn): Promise<Layer> {
  if (/^\s*\{/.test(text)) return geoJsonLayer(parseJson(text, name), name, warn);
  if (/^\s*</.test(text)) throw unknownFormat(name, 'is XML, such as KML or GML, which "ogr2ogr" converts');
  const table = /^\s*(srid=|(multi)?(point|line|polygon)\w*\s*z?m?\s*\()/i.test(text)
    ? undefined
    : (await import('./table.ts')).tableLayer(text, name, warn);
  if (table) return table;
  if (!isWktGeometry(text)) throw unknownFormat(name, 'holds no features that can be read');
  const { geometries, srid } = parseWktGeometries(text, name);
  const crs = srid ? (await import('../../crs/parse.ts')).crsOfFile(name, [srid], warn) : null;
  return { name, features: geometries.map((geometry) => ({ properties: {}, geometry })), crs };
}

async function zippedLayer(bytes: Uint8Array, name: string, wanted: string | undefined, warn: Warn): Promise<Layer> {
  const members = (await import('../../base/bytes/zip.ts')).zipMembers(bytes, name);
  const paths = [...members.keys()];
  // macOS adds a file that starts with "._" for each real one.
  const stems = paths.filter((path) => /(^|\/)[^./][^/]*\.shp$/i.test(path)).map((path) => path.slice(0, -4));
  if (stems.length === 0) throw unknownFormat(name, 'is a zip archive with no shapefile in it');
  const names = stems.map((stem) => posix.basename(stem));
  const titles = new Set(names).size === names.length ? names : stems;
  const title = chooseLayer(titles, wanted, name);
  const beside = async (ending: string): Promise<Uint8Array | undefined> => {
    const sought = `${stems[titles.indexOf(title)]}.${ending}`.toLowerCase();
    return members.get(paths.find((path) => path.toLowerCase() === sought) as string)?.();
  };
  const { shapefileLayer } = await import('./shapefile.ts');
  return { ...(await shapefileLayer((await beside('shp')) as Uint8Array, name, beside, warn)), title };
}
