// The real programs and the public corpus that the interop tests compare with. A missing one fails the test.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

export function corpus(...path) {
  const folder = process.env.POINTBIN_CORPUS;
  if (!folder) throw new Error('set POINTBIN_CORPUS to the folder of the test corpus; see docs/testing.md');
  return join(folder, ...path);
}

/** Runs a program that has to succeed, and returns its stdout and stderr. */
export function peer(program, args, options = {}) {
  const result = spawnSync(program, args, { encoding: 'utf8', maxBuffer: 2 ** 30, ...options });
  if (result.error) throw new Error(`${program} did not run: ${result.error.message}`);
  if (result.status !== 0) throw new Error(`${program} ${args.join(' ')} failed: ${result.stderr}`);
  return result;
}

/** Runs a shell script in a throwaway GRASS location: "XY" or an EPSG code such as "EPSG:4326". */
export function grass(script, { location = 'XY', ...options } = {}) {
  return peer('grass', ['--tmp-location', location, '--exec', 'bash', '-ec', script], options);
}

/** Debian's Python, the one that has the GDAL, NumPy and VTK packages. */
export function python(script, args = [], options = {}) {
  return peer(process.env.POINTBIN_PYTHON ?? '/usr/bin/python3', ['-c', script, ...args], options);
}

/** The folder of a conda-forge environment that .ci/run makes: "pdal", "grass" or "minio". */
export const condaFolder = (name) => join(process.env.POINTBIN_PEERS ?? '/opt/peers', name);

/** Runs a program of such an environment. That of "pdal" has Entwine too, and a Python with laspy, pyproj and SciPy. */
export function conda(name, program, args, options = {}) {
  const folder = condaFolder(name);
  const env = {
    ...process.env,
    PATH: `${join(folder, 'bin')}:${process.env.PATH}`,
    PROJ_DATA: join(folder, 'share', 'proj'),
    PROJ_NETWORK: 'OFF',
    GDAL_DATA: join(folder, 'share', 'gdal'),
    ...options.env,
  };
  return peer(join(folder, 'bin', program), args, { ...options, env });
}
