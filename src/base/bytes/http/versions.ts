// Whether the pieces of a file are all of one version. Mirrors give one file different ETags and dates, so a new mark
// proves nothing: pieces that were read before are fetched again, and compared.
import type { IncomingMessage } from 'node:http';

export interface Version {
  readonly size: number;
  /** Its ETag, or else its date. */
  readonly mark: string | undefined;
  /** When it was last changed, and when it was sent, by the server's clock; NaN if not said. */
  readonly modified: number;
  readonly sent: number;
}

export interface Fetched {
  readonly offset: number;
  readonly bytes: Uint8Array;
  readonly version: Version;
}

const SAMPLE_BYTES = 2 ** 15;
/** The next reply may be from another mirror again. */
const TRIES_FOR_MIRROR = 3;
/** So many marks for the same bytes say nothing about them. */
const MOST_MARKS = 8;

export function versionOf({ headers }: IncomingMessage, size: number): Version {
  const [modified, sent] = [headers['last-modified'], headers.date].map((date) => Date.parse(date ?? ''));
  return { size, mark: headers.etag?.replace(/^W\//, '') ?? headers['last-modified'], modified, sent };
}

/** A test for each further piece. `refetch` reads a range again, or gives undefined if the server ignores ranges. */
export function sameVersionTest(
  first: Fetched,
  refetch: (offset: number, length: number) => Promise<Fetched | undefined>,
): (piece: Fetched) => Promise<boolean> {
  const verdicts = new Map([first.version.mark, undefined].map((mark) => [mark, Promise.resolve(true)]));
  /** The first two pieces, and the latest. */
  const samples = [first];

  async function agrees({ offset, bytes }: Fetched, mark: string | undefined): Promise<boolean> {
    for (let tries = 0; tries < TRIES_FOR_MIRROR; tries++) {
      const again = await refetch(offset, bytes.length);
      if (!again) break;
      if (Buffer.compare(again.bytes, bytes.subarray(0, again.bytes.length)) !== 0) return false;
      if (again.version.mark === mark) break;
    }
    return true;
  }

  async function isMirror({ mark, modified, sent }: Version): Promise<boolean> {
    // A server that makes up its replies dates each of them now.
    if (modified > first.version.sent && modified < sent) return false;
    if (verdicts.size > MOST_MARKS) return true;
    return (await Promise.all(samples.map((sample) => agrees(sample, mark)))).every(Boolean);
  }

  return async (piece) => {
    const { version } = piece;
    if (version.size !== first.version.size) return false;
    const verdict = verdicts.get(version.mark) ?? isMirror(version);
    if (verdicts.size <= MOST_MARKS) verdicts.set(version.mark, verdict);
    // A verdict that the network kept us from reaching is sought again.
    verdict.catch(() => verdicts.delete(version.mark));
    if (!(await verdict)) return false;
    if (piece.bytes.length > 0)
      samples[Math.min(samples.length, 2)] = { ...piece, bytes: piece.bytes.slice(0, SAMPLE_BYTES) };
    return true;
  };
}
