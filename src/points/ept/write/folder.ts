// An EPT is many files, which must appear together. They are written to a hidden folder beside ept.json, and a few
// renames then put them in place. If a kill falls between those, the next job finishes them.
import {
  constants,
  copyFileSync,
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { onFile, PointbinError } from '../../../base/errors.ts';
import { uniqueName } from '../../../base/io.ts';
import { checkUnchanged } from '../../write/append.ts';

/** The LAS header and VLRs of the points, which EPT has no place for and an append or a merge needs. */
export const HEAD_FILE = 'ept-las-header.bin';
const FOLDERS = ['ept-data', 'ept-hierarchy', 'ept-sources'];
/** In the order of their renames. */
const PARTS = [...FOLDERS, HEAD_FILE, 'ept.json'];
/** The name that the hidden folder takes when it is whole. */
const READY = '.ept-ready';

/** Moves a set that is ready into its place, if there is one. */
export function finishEpt(path: string): void {
  const [folder, ready] = [dirname(path), join(dirname(path), READY)];
  if (!existsSync(ready)) return;
  onFile(path, () => {
    for (const part of PARTS.filter((any) => existsSync(join(ready, any)))) {
      const place = join(folder, part);
      if (FOLDERS.includes(part) && existsSync(place)) renameSync(place, join(ready, `old-${part}`));
      renameSync(join(ready, part), place);
    }
    rmSync(ready, { recursive: true });
  });
}

/** Refuses, before the work, to replace what may not be replaced. */
export function checkEptOutput(path: string, mayReplace: boolean, inputs: readonly string[] = []): void {
  if (basename(path) !== 'ept.json')
    throw new PointbinError('BAD_OPTION', `${path}: an EPT is a folder; name the output FOLDER/ept.json`);
  const places = PARTS.map((part) => resolve(dirname(path), part));
  const inside = inputs.find((input) =>
    places.some((place) => [resolve(input), dirname(resolve(input))].includes(place)),
  );
  if (inside)
    throw new PointbinError('BAD_OPTION', `${inside}: the input is part of the output; write to another folder`);
  const taken = PARTS.findLast((part) => existsSync(join(dirname(path), part)));
  if (!taken || mayReplace) return;
  const remedy = 'add `overwrite` to replace the EPT, or `append` to add to it';
  throw new PointbinError('OUTPUT_EXISTS', `${join(dirname(path), taken)}: already exists; ${remedy}`);
}

export interface EptFiles {
  /** `name` counts from the folder of ept.json. */
  write(name: string, data: Uint8Array | string): void;
  /** Takes a file of another set, without copying where the file system allows. */
  keep(name: string, path: string): void;
}

function removeEmptyFolders(folder: string, highest: string): void {
  if (readdirSync(folder).length > 0) return;
  rmdirSync(folder);
  if (folder !== highest) removeEmptyFolders(dirname(folder), highest);
}

/** Runs `write`, whose files replace the set at `path` if it succeeds. `version` is that of the ept.json to replace. */
export async function writeEptFolder(
  path: string,
  version: string,
  write: (files: EptFiles) => Promise<void>,
): Promise<void> {
  const folder = resolve(dirname(path));
  const created = onFile(path, () => mkdirSync(folder, { recursive: true }));
  const partial = join(folder, `.ept.${uniqueName()}.partial`);
  const keep = (name: string, from: string): void => {
    try {
      linkSync(from, join(partial, name));
    } catch {
      onFile(path, () => copyFileSync(from, join(partial, name), constants.COPYFILE_FICLONE));
    }
  };
  try {
    for (const name of FOLDERS) onFile(path, () => mkdirSync(join(partial, name), { recursive: true }));
    await write({ write: (name, data) => onFile(path, () => writeFileSync(join(partial, name), data)), keep });
    checkUnchanged(path, version);
    onFile(path, () => renameSync(partial, join(folder, READY)));
    finishEpt(path);
  } finally {
    rmSync(partial, { recursive: true, force: true });
    if (created) removeEmptyFolders(folder, created);
  }
}
