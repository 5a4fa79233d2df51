// Adding points to a file. The old bytes are copied, not decoded, into a new file that takes the old one's place when
// it is whole. So whatever stops the job, the old file is as it was.
import { chmodSync, realpathSync, statSync } from 'node:fs';
import type { ByteSource } from '../../base/bytes/byte-source.ts';
import { onFile, PointbinError, type Warn } from '../../base/errors.ts';
import { formatCount, MEGABYTE, plural } from '../../base/format.ts';
import { writeOutputs } from '../../base/output-file.ts';
import type { Crs } from '../../crs/crs.ts';
import { describeCrs, sameCrs } from '../../crs/resolve.ts';
import type { Target } from './writer.ts';

const COPY_BYTES = 4 * MEGABYTE;

export async function copyRange(
  read: ByteSource['read'],
  offset: number,
  length: number,
  target: Target,
): Promise<void> {
  for (let at = 0; at < length; at += COPY_BYTES)
    target.write(await read(offset + at, Math.min(COPY_BYTES, length - at)));
}

export function cannotAppend(name: string, problem: string): PointbinError {
  return new PointbinError('UNSUPPORTED', `${name}: ${problem}; convert it and the new points into another file`);
}

export function wrongCount(name: string, claimed: number, room: number): PointbinError {
  return cannotAppend(name, `its header counts ${plural(claimed, 'point')}, but it holds ${formatCount(room)}`);
}

/** Changes whenever the file does. */
export function versionOfFile(path: string): string {
  const stats = onFile(path, () => statSync(path, { throwIfNoEntry: false }));
  return `${stats?.ino} ${stats?.size} ${stats?.mtimeMs}`;
}

/** Of two jobs that add to one file at once, the later would drop the points of the earlier. */
export function checkUnchanged(path: string, version: string): void {
  if (versionOfFile(path) !== version)
    throw new PointbinError('IO', `${path}: another program changed it meanwhile; run this again`);
}

/** Replaces the file at `path`, which had `version` when it was opened, with what `write` writes. */
export async function rewriteFile(
  path: string,
  version: string,
  write: (target: Target) => Promise<void>,
): Promise<void> {
  const real = onFile(path, () => realpathSync(path));
  const { mode } = statSync(real);
  await writeOutputs({ overwrite: true }, async (create) => {
    await write(create(real));
    checkUnchanged(path, version);
  });
  onFile(path, () => chmodSync(real, mode));
}

/** `own` is the CRS of the file called `name`, and `added` that of the new points. */
export function checkAddedCrs(name: string, own: Crs | null, added: Crs | null, warn: Warn): void {
  if (!added) return;
  if (!own) warn(`${name}: has no CRS, and does not get that of the new points, ${describeCrs(added)}`);
  else if (!sameCrs(own, added)) {
    const problem = `is in ${describeCrs(own)}, but the new points are in ${describeCrs(added)}`;
    throw new PointbinError('CRS', `${name}: ${problem}; reproject them with \`crs\``);
  }
}
