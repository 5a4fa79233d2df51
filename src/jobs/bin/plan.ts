import type { Cloud } from '../../points/cloud-types.ts';
import type { Region, Window } from '../../region/region.ts';
import type { FillPlan } from '../../terrain/fill/plan.ts';
import type { Chain } from '../chain/chain.ts';
import type { Flow } from '../chain/flow.ts';
import type { Survey } from './fit-grid.ts';
import type { GivenGrid } from './given-grid.ts';
import type { BinSettings } from './options.ts';
import type { Subset } from './share.ts';
import type { Surveyor } from './surveyor.ts';

/** A job as far as it is known before the points are read. */
export interface BinRequest {
  /** The chain's. */
  readonly cloud: Cloud;
  readonly chain: Chain;
  readonly surveyor: Surveyor;
  readonly options: BinSettings;
  readonly isVolume: boolean;
  readonly given: GivenGrid;
  readonly subset?: Subset;
}

export interface Plan {
  readonly region: Region;
  /** The cells to bin: all, or a share's and those around it that filling needs. */
  readonly window: Window;
  readonly fill?: FillPlan;
  /** The part of the region that the points turned out to need. */
  readonly crop?: { readonly window: Window; readonly region: Region };
  /** If the region rests on what headers claim: the region for another extent. */
  readonly refit?: (survey: Survey) => Region;
  /** Not even headers told where the points are. */
  readonly isGuessed: boolean;
  /** The points to bin. The chain runs only when this is first called. */
  flow(): Promise<Flow>;
}
