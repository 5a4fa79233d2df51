// What the library puts in the page and the page's script reads.
import type { ReducedShape } from '../picture/look/blocks.ts';
import type { Ground } from '../picture/look/ground.ts';
import type { BandKind } from '../picture/look/style.ts';
import type { Region } from '../region/region.ts';
import type { CloudFacts } from './cloud/service.ts';

export interface PageBand {
  readonly label: string;
  readonly kind: BandKind;
  readonly type: 'float32' | 'float64';
  /** The values as little-endian numbers of that type, deflated, in base64. */
  readonly packed: string;
}

export interface PageGrid {
  readonly subtitle: string;
  readonly notes: readonly string[];
  /** The grid as it was before any reduction. */
  readonly region: Omit<Region, 'cells' | 'crop'>;
  readonly isVolume: boolean;
  readonly ground: Ground;
  /** The cells of the grid that one value of the page stands for. */
  readonly block: ReducedShape;
  readonly bands: readonly PageBand[];
}

/** The points that a page holds itself. */
export interface PageCloud {
  readonly subtitle: string;
  readonly notes: readonly string[];
  readonly ground: Ground;
  /** Each is folded by `foldColumn`, deflated, and in base64. */
  readonly columns: readonly { readonly name: string; readonly factor: number; readonly packed: string }[];
}

/** What the server has to show at present. A sample gives way to a better one, and at last to the whole cloud. */
export interface CloudState {
  readonly version: number;
  readonly facts: CloudFacts;
  readonly subtitle: string;
  readonly notes: readonly string[];
  readonly isFinal: boolean;
}

export interface PageData {
  readonly title: string;
  readonly grid?: PageGrid;
  /** "served": the page asks its server. */
  readonly cloud?: PageCloud | 'served';
  /** Whether the grid is drawn among the points from the start. */
  readonly showsBoth?: boolean;
}
