// Where the other programs are, and how to get them.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';

const FOLDER = process.env.POINTBIN_PEERS ?? '/opt/peers';
const PACKAGES = { pdal: 'pdal entwine laspy lazrs-python', grass: 'grass=8.4' };

/** What to do about each program that was not found. */
export const remedies = new Set();

/** The variables that run the programs of a conda-forge environment; undefined if it is not there. */
export function condaEnvironment(name) {
  const root = join(FOLDER, name);
  if (!existsSync(root))
    return void remedies.add(
      `micromamba create -y -p ${root} -c conda-forge ${PACKAGES[name]}  # or set POINTBIN_PEERS`,
    );
  return {
    ...process.env,
    PATH: `${join(root, 'bin')}:${process.env.PATH}`,
    PROJ_DATA: join(root, 'share', 'proj'),
    PROJ_NETWORK: 'OFF',
    GDAL_DATA: join(root, 'share', 'gdal'),
  };
}

export function isInstalled(program, remedy) {
  const isThere = spawnSync(program, ['--version']).error === undefined;
  if (!isThere) remedies.add(remedy);
  return isThere;
}
