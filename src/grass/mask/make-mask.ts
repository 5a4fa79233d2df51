// The rasters that r.mask makes: 1 where cells are let through, and null elsewhere.
import { PointbinError } from '../../base/errors.ts';
import type { Raster } from '../../raster/raster.ts';
import { rasterWith } from '../../raster/raster-with.ts';
import { attributeTest } from '../../region/features/condition.ts';
import type { Feature } from '../../region/features/layer.ts';
import { compilePolygon } from '../../region/polygon/filter.ts';
import { parseGeoJson } from '../../region/polygon/formats.ts';
import type { VectorLayer } from '../../region/polygon/geojson-layer.ts';
import { readPolygon } from '../../region/polygon/polygon.ts';
import type { Region } from '../../region/region.ts';
import { parseCategories } from './categories.ts';

const MASK_BANDS = [{ name: 'mask', type: 'int32' }] as const;

/** Lets through the cells of `raster` whose value passes `keeps`. Null is NaN. */
export function maskOfValues(raster: Raster, keeps: (value: number) => boolean): Raster {
  const maskValue = (value: number): number => (keeps(value) ? 1 : Number.NaN);
  return rasterWith(raster, {
    bands: MASK_BANDS,
    metadata: {},
    async read(_, level, window, into) {
      await raster.read(0, level, window, into);
      for (let i = 0; i < window.rows * window.cols; i++) into[i] = maskValue(into[i]);
    },
    constant(_, level, window) {
      const value = raster.constant?.(0, level, window);
      return value === undefined ? undefined : maskValue(value);
    },
  });
}

export interface FeatureChoice {
  /** "1", or the name of the collection. */
  readonly layer: string;
  /** Values of the `cat` property: "1,3,7-9". */
  readonly cats?: string;
  /** An SQL condition on the properties. */
  readonly where?: string;
}

function chosenFeatures({ path, name, features }: VectorLayer, { layer, cats, where }: FeatureChoice): Feature[] {
  if (!['1', '-1', name].includes(layer)) {
    throw new PointbinError('BAD_OPTION', `${path}: has no layer "${layer}"; GeoJSON has only layer 1`);
  }
  const columns = [...new Set(features.flatMap(({ properties }) => Object.keys(properties)))];
  const isListed = parseCategories(cats ?? '*', 'cats=');
  const passes = where === undefined ? () => true : attributeTest(where, columns, 'where=');
  return features.filter(
    ({ properties }) => (cats === undefined || isListed(Number(properties.cat))) && passes(properties),
  );
}

/** Lets through the cells of `region` whose centres lie in the chosen polygons. */
export function maskOfPolygons(layer: VectorLayer, choice: FeatureChoice, region: Region): Raster {
  const geometries = chosenFeatures(layer, choice)
    .map(({ geometry }) => geometry)
    .filter((geometry) => geometry !== null && parseGeoJson(geometry, layer.path).length > 0);
  if (geometries.length === 0) {
    throw new PointbinError('BAD_DATA', `${layer.path}: no polygon is selected; check the file, cats= and where=`);
  }
  const keepInside = compilePolygon(readPolygon({ type: 'GeometryCollection', geometries }));
  return {
    region,
    isVolume: false,
    crs: layer.crs,
    bands: MASK_BANDS,
    metadata: {},
    async read(_band, _level, { row, col, rows, cols }, into) {
      const x = Float64Array.from({ length: cols }, (_, i) => region.west + (col + i + 0.5) * region.xresolution);
      const [y, inside] = [new Float64Array(cols), new Uint8Array(cols)];
      for (let line = 0; line < rows; line++) {
        keepInside(x, y.fill(region.north - (row + line + 0.5) * region.yresolution), cols, inside.fill(1));
        for (let i = 0; i < cols; i++) into[line * cols + i] = inside[i] ? 1 : Number.NaN;
      }
    },
    close: async () => undefined,
  };
}
