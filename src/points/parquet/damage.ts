import { PointbinError } from '../../base/errors.ts';

/** Our error for what hyparquet, or a check of our own, throws at a damaged file. */
export function damagedParquet(error: unknown, name: string, place: string): unknown {
  if (error instanceof PointbinError) return error;
  const reason = (error instanceof Error ? error.message : String(error)).slice(0, 80).replace(/\p{C}/gu, '?');
  return new PointbinError('BAD_DATA', `${name}: ${place} is damaged (${reason}); fetch or write the file again`, {
    cause: error,
  });
}
