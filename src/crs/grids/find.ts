// Where the files of grids are. Nothing is downloaded.
import { readdirSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { onFile } from '../../base/errors.ts';

/** The path of a grid, by its name. */
export type FindGrid = (file: string) => string | undefined;

const READABLE = /\.(tiff?|gsb|gtx)$/i;

/** Those that PROJ looks in: the user's own, and `PROJ_DATA` or else the system's. */
function usualFolders(): string[] {
  const { PROJ_USER_WRITABLE_DIRECTORY, XDG_DATA_HOME, LOCALAPPDATA, PROJ_DATA, PROJ_LIB, CONDA_PREFIX } = process.env;
  const home = process.platform === 'darwin' ? ['Library', 'Application Support'] : ['.local', 'share'];
  const own = PROJ_USER_WRITABLE_DIRECTORY ?? join(LOCALAPPDATA ?? XDG_DATA_HOME ?? join(homedir(), ...home), 'proj');
  const prefixes = [CONDA_PREFIX ?? [], '/usr/local', '/opt/homebrew', '/usr'].flat();
  return [
    own,
    ...((PROJ_DATA || PROJ_LIB)?.split(delimiter) ?? prefixes.map((prefix) => join(prefix, 'share', 'proj'))),
  ];
}

function filesIfAny(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** Names match in any case, as agencies and packagers do not agree on it. A CRS may give a path in place of a name. */
export function gridFinder(folder: string | undefined): FindGrid {
  let paths: Map<string, string> | undefined;
  const given = folder === undefined ? undefined : onFile(folder, () => readdirSync(folder));
  const list = (): Map<string, string> => {
    const folders = folder === undefined ? usualFolders() : [folder];
    const entries = folders.flatMap((one) =>
      (given ?? filesIfAny(one)).map((file) => [file.toLowerCase(), resolve(one, file)] as const),
    );
    return new Map(entries.reverse());
  };
  return (file) => {
    if (!READABLE.test(file) || file.includes('\0')) return undefined;
    if (/[/\\]/.test(file)) return statSync(file, { throwIfNoEntry: false })?.isFile() ? resolve(file) : undefined;
    paths ??= list();
    return paths.get(file.toLowerCase());
  };
}
