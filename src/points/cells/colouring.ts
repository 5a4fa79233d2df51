import { type Orthophoto, openColorizer } from '../../raster/colorize.ts';
import type { Worked } from '../select/stage.ts';

/** The stage that fills the dimensions `rgb` from the pixel under each point. */
export async function colouring(photo: Orthophoto, rgb: readonly string[], cacheBytes: number): Promise<Worked> {
  const { colorize, close } = await openColorizer(photo, cacheBytes);
  return { run: ({ column }, count) => colorize(column('x'), column('y'), count, rgb.map(column)), close };
}
