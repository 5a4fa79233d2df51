// How an index names its tiles.
import { dirname, relative, resolve, sep } from 'node:path';
import { decodedPath, encodedPath } from '../../base/bytes/location.ts';
import { withoutSecrets } from '../../base/command-line.ts';
import { badOption } from '../../base/errors.ts';
import { type InputEntry, isNamed } from '../../points/inputs/entry.ts';

/**
 * Local tiles are named from the index's folder, so that the two can move together. A `prefix` takes the place of the
 * folder that all the tiles are in.
 */
export function locationsOf(entries: readonly InputEntry[], output: string, prefix: string | undefined): string[] {
  const stream = entries.find((entry) => !entry.path && !(isNamed(entry) && entry.name.includes('://')));
  if (stream) throw badOption(`${stream.name}: only files and URLs can be indexed`);
  const slashed = (path: string): string => path.split(sep).join('/');
  if (prefix === undefined)
    return entries.map(({ path, name }) => (path ? slashed(relative(dirname(output), path)) : name));
  if (withoutSecrets(prefix) !== prefix)
    throw badOption('`pathPrefix` is stored, so it must have no password or query');
  const paths = entries.map(({ path, name }) =>
    path ? slashed(resolve(path)) : /^s3:/.test(name) ? name : decodedPath(name),
  );
  // An EPT cloud goes by the name of its folder.
  const folders = paths.map((path) => path.replace(/[^/]*(\/ept\.json)?$/, ''));
  let common = folders[0];
  for (const folder of folders) while (!folder.startsWith(common)) common = common.replace(/[^/]*\/$/, '');
  const start = /(^|[/\\])$/.test(prefix) ? prefix : `${prefix}/`;
  return paths
    .map((path) => path.slice(common.length))
    .map((rest) => start + (/^https?:/i.test(prefix) ? encodedPath(rest) : rest));
}
