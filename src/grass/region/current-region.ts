// The working folder stands in for a GRASS mapset: WIND, DEFAULT_WIND and windows/NAME.
import { existsSync, mkdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { onFile, PointbinError, type Warn } from '../../base/errors.ts';
import { checkOutput, type OutputOptions } from '../../base/output-file.ts';
import { type GrassRegion, UNIT_REGION } from '../../region/file/grass-region.ts';
import { parseRegionFile, readRegionFile, writeRegionFile } from '../../region/file/region-file.ts';

const CURRENT = 'WIND';
const DEFAULT = 'DEFAULT_WIND';
const SAVED = 'windows';

export function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

/** "dem@PERMANENT" as "dem": there are no mapsets. */
export function withoutMapset(name: string): string {
  return name.replace(/(?<=.)@[\w-]+$/, '');
}

function findRegionFile(name: string, source: string): string {
  const saved = join(SAVED, withoutMapset(name));
  const path = (basename(name) === name ? [saved, name] : [name]).find(isFile);
  if (path !== undefined) return path;
  const remedy = 'g-region save=NAME saves one';
  throw new PointbinError('NOT_FOUND', `${source}=${name}: there is no such saved region or region file; ${remedy}`);
}

/** The file that holds the current region, or will. */
function currentFile(): string {
  const name = process.env.WIND_OVERRIDE;
  return name ? findRegionFile(name, 'WIND_OVERRIDE') : CURRENT;
}

/** `named` (the value of `region=`), else GRASS_REGION, else WIND_OVERRIDE, else WIND; undefined if there is none. */
export async function findCurrentRegion(named?: string): Promise<GrassRegion | undefined> {
  if (named !== undefined) return readRegionFile(findRegionFile(named, 'region'));
  const inline = process.env.GRASS_REGION;
  if (inline) return parseRegionFile(inline.replaceAll(';', '\n'), 'GRASS_REGION');
  const path = currentFile();
  return existsSync(path) ? readRegionFile(path) : undefined;
}

/** The current region, for a command that cannot do without one. */
export async function currentRegion(named?: string): Promise<GrassRegion> {
  const region = await findCurrentRegion(named);
  if (region) return region;
  throw new PointbinError(
    'BAD_REGION',
    'no region is set in this folder; set one with "g-region n=100 s=0 e=100 w=0 res=1", ' +
      '"g-region vector=POINTS res=1 -a" or "g-region raster=MAP", or give region=FILE',
  );
}

export async function defaultRegion(): Promise<GrassRegion> {
  return existsSync(DEFAULT) ? readRegionFile(DEFAULT) : UNIT_REGION;
}

export function setCurrentRegion(region: GrassRegion, warn: Warn): Promise<void> {
  if (process.env.GRASS_REGION) warn(`GRASS_REGION is set, so later commands take that and not ${currentFile()}`);
  return writeRegionFile(currentFile(), region);
}

export function setDefaultRegion(region: GrassRegion): Promise<void> {
  return writeRegionFile(DEFAULT, region);
}

/** A bare name is saved in windows/; a path is written where it says. */
export async function saveRegion(name: string, region: GrassRegion, options: OutputOptions): Promise<void> {
  const path = basename(name) === name ? join(SAVED, withoutMapset(name)) : name;
  if (dirname(path) === SAVED) onFile(SAVED, () => mkdirSync(SAVED, { recursive: true }));
  checkOutput(path, options);
  await writeRegionFile(path, region);
}
