import type { Cloud } from '../../points/cloud-types.ts';
import type { HeldCloud, HoldRequest } from '../../points/held/held-cloud.ts';
import type { Selection } from '../../points/select/selection.ts';
import type { Area } from '../../terrain/ground-grid/ground.ts';

/** What a job will read. */
export interface ChainDemand extends Omit<HoldRequest, 'selection'> {
  /** Have the selected points held, with those this far around the window. */
  readonly heldReach?: number;
  /** For a gridded model of the ground. Default: the extent of the points. */
  readonly area?: () => Promise<Area>;
}

/** A cloud, and the stages that are still to run as it is read. */
export interface Flow {
  readonly cloud: Cloud;
  readonly selection: Selection;
  /** The points that thinning dropped from each input. */
  readonly thinned: readonly number[];
  /** The selected points, if they had to be held. */
  readonly held?: HeldCloud;
}
