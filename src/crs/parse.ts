import { existsSync } from 'node:fs';
import { PointbinError, type Warn } from '../base/errors.ts';
import { readTextFile } from '../base/text-file.ts';
import type { Crs, GeoKeys } from './crs.ts';
import { badCrs, type Vertical } from './definition.ts';
import { crsOfCode } from './epsg.ts';
import { readProjJson } from './projjson.ts';
import { crsFrom, isPlaced } from './resolve.ts';
import { verticalOfCode } from './vertical.ts';
import { writeWkt } from './wkt-write.ts';

const CODE =
  /^(?:\+init=|urn:ogc:def:crs:|.*\/def\/crs\/)?(?:(?:epsg|esri)[\s:/]+(?:[\d.]*[:/])?)?(\d+)(?:\+(?:epsg:)?(\d+))?$/i;
const LON_LAT = /^(.*[:/])?(crs:?84|wgs ?84)$/i;

function heightsOfCode(code: number): Vertical {
  const solid = crsOfCode(code)?.vertical;
  const vertical = verticalOfCode(code) ?? (solid?.level === 'ellipsoid' ? solid : undefined);
  if (vertical) return vertical;
  throw badCrs(`EPSG:${code} is not a vertical CRS that is known here`);
}

function crsOfCodes(horizontal: number, heights?: number): Crs {
  const registered = crsOfCode(horizontal);
  if (!registered) {
    const hint = verticalOfCode(horizontal) ? ` (put one before it, as in EPSG:32617+${horizontal})` : '';
    throw badCrs(`EPSG:${horizontal} is not a horizontal CRS that is known here${hint}`);
  }
  const vertical = heights ? heightsOfCode(heights) : registered.vertical;
  const above = heights && vertical?.level === 'ellipsoid' ? crsOfCode(heights)?.datum : undefined;
  if (above && above.code !== registered.datum?.code) {
    throw badCrs(`the ellipsoid of EPSG:${heights} is not on the datum of EPSG:${horizontal}`);
  }
  return { epsg: registered.epsg ?? horizontal, unit: registered.unit?.name ?? null, ...(vertical && { vertical }) };
}

/** An EPSG code, WKT, PROJJSON or a PROJ string. */
export function crsOfText(given: string): Crs {
  const text = given.replace(/\0.*/s, '').trim();
  if (LON_LAT.test(text)) return crsOfCodes(4326);
  const [, horizontal, vertical] = text.length < 100 ? (text.match(CODE) ?? []) : [];
  if (horizontal) return crsOfCodes(Number(horizontal), Number(vertical));
  if (/^\w+\s*[[(]/.test(text)) return crsFrom({ wkt: text });
  if (text.startsWith('{')) return crsFrom({ wkt: writeWkt(readProjJson(text)) });
  if (/(^|\s)\+?proj=/.test(text)) return crsFrom({ proj: text });
  throw badCrs('it is not an EPSG code, WKT, PROJJSON or a PROJ string');
}

/** What a user gives: the text of a CRS, or a file that holds it. */
export function parseCrs(given: string | number): Crs {
  const text = String(given);
  try {
    return crsOfText(!CODE.test(text.slice(0, 100)) && existsSync(text) ? readTextFile(text) : text);
  } catch (error) {
    if (!(error instanceof PointbinError && error.code === 'CRS')) throw error;
    const remedy = 'give a code such as EPSG:32617, WKT, a PROJ string, or a .prj file';
    throw badCrs(`the CRS "${text.slice(0, 60)}" cannot be used: ${error.message}; ${remedy}`);
  }
}

export function toCrs(given: string | number | Crs): Crs {
  return typeof given === 'object' ? given : parseCrs(given);
}

/** The first of a file's spellings that says where it is, or else its unit. Junk gets a warning. */
export function crsOfFile(name: string, spellings: readonly (string | GeoKeys | undefined)[], warn: Warn): Crs | null {
  let local: Crs | null = null;
  for (const spelling of spellings) {
    if (!spelling || (typeof spelling === 'string' && /^[\s\0'"]*$/.test(spelling))) continue;
    try {
      const crs = typeof spelling === 'string' ? crsOfText(spelling) : crsFrom({ geoKeys: spelling });
      if (isPlaced(crs)) return crs;
      if (crs.unit) local ??= crs;
    } catch (error) {
      if (!(error instanceof PointbinError)) throw error;
      warn(`${name}: its CRS text is ignored, as ${error.message}`);
    }
  }
  return local;
}
