// What the library puts in the page and the page's script reads.
import type { Shape } from '../picture/look/blocks.ts';
import type { Ground } from '../picture/look/ground.ts';
import type { BandKind } from '../picture/look/style.ts';
import type { Region } from '../region/region.ts';

export interface PageBand {
  readonly label: string;
  readonly kind: BandKind;
  readonly type: 'float32' | 'float64';
  /** The values as little-endian numbers of that type, deflated, in base64. */
  readonly packed: string;
}

export interface PageData {
  readonly title: string;
  readonly subtitle: string;
  readonly notes: readonly string[];
  /** The grid as it was before any reduction. */
  readonly region: Omit<Region, 'cells' | 'crop'>;
  readonly isVolume: boolean;
  readonly ground: Ground;
  /** The cells of the grid that one value of the page stands for. */
  readonly block: Shape;
  readonly bands: readonly PageBand[];
}
