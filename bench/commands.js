// Our own side of a race.
import { fileURLToPath } from 'node:url';

export const fromRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** Another checkout may be named, to compare two versions. */
const LAUNCHER = process.env.POINTBIN_LAUNCHER ?? fromRoot('bin/pointbin.js');

/** The words of `line` with the `values` in their places, each one word or an array of words. */
export function pointbin(line, ...values) {
  const words = line.flatMap((text, at) => [...text.split(' ').filter(Boolean), ...[values[at] ?? []].flat()]);
  return { argv: [process.execPath, LAUNCHER, ...words, '--overwrite', '--quiet'] };
}

/** A job's target against a peer: to be so many times as fast, or to take at most so many times as long. */
export const faster = (peer, least) => ({ peer, least });
export const within = (name, command, most) => ({ peer: { name, ...command }, most });
