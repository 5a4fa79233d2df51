import { PointbinError } from '../../base/errors.ts';
import { formatCount, plural } from '../../base/format.ts';
import type { SourceContext } from '../source.ts';

/** The points to read from a file whose header counts `claimed`, and which has `room` for so many. */
export function usableCount(name: string, claimed: number, room: number, { options, warn }: SourceContext): number {
  const claim = `${name}: the header counts ${plural(claimed, 'point')}`;
  if (room > claimed) warn(`${claim}; what follows them, room for ${formatCount(room - claimed)} more, is not read`);
  if (room >= claimed) return claimed;
  const problem = `${claim}, but the file ends after ${formatCount(room)}`;
  if (!options.ignoreBroken) {
    throw new PointbinError('BAD_DATA', `${problem}; fetch it again, or add \`ignoreBroken\` to use what is there`);
  }
  warn(`${problem}; using those`);
  return room;
}
