import { type ByteInput, byteInputName } from '../../base/bytes/open.ts';
import type { PointColumns, PointInput } from '../source.ts';

export function isColumns(input: PointInput): input is PointColumns {
  if (typeof input !== 'object' || input === null) return false;
  return !(input instanceof URL || input instanceof Uint8Array || Symbol.asyncIterator in input);
}

/** What to call an input in messages and outputs. */
export function inputName(input: PointInput): string {
  return isColumns(input) ? 'the columns' : byteInputName(input as ByteInput);
}
