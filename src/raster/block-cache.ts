import { ArrayCache, type NumberArray } from '../base/cache.ts';

/** The unpacked strips and tiles of one or many files. */
export class BlockCache extends ArrayCache<string, NumberArray> {}
