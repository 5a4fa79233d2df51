import { badOption } from '../../base/errors.ts';
import { type Checked, type OptionType, option } from '../../base/options/table.ts';
import { NUMBER, readLater, TEXT } from '../../base/options/types.ts';
import type { Crs } from '../../crs/crs.ts';

const SHAPE: OptionType<string | object, string | object> = {
  check(given, name) {
    if (typeof given === 'string' || typeof given === 'object') return given;
    throw badOption(`\`${name}\` must be a path, a URL, WKT or GeoJSON`);
  },
};
const OF_POLYGON = { decides: true, needs: ['polygon'] };

export const POLYGON_OPTIONS = {
  polygon: option('SHAPE', SHAPE, 'keep points inside: WKT, GeoJSON, or a vector file or its URL', { decides: true }),
  polygonWhere: option('TEST', TEXT, 'use the features that pass a test, such as "name == \'Adams\'"', OF_POLYGON),
  polygonBuffer: option('D', NUMBER, 'grow the features by this distance, or shrink them if below 0', OF_POLYGON),
  polygonCrs: option('CRS', readLater<string | Crs>(), 'what the polygon is in, whatever it says', OF_POLYGON),
};

export type PolygonOptions = Checked<typeof POLYGON_OPTIONS>;
