import { PointbinError } from '../base/errors.ts';
import type { Cloud } from '../points/cloud-types.ts';

export function noGround({ name }: Pick<Cloud, 'name'>, classes: readonly number[]): PointbinError {
  const problem = `${name}: has no ground points (class ${classes.join(' or ')}) in or near the area`;
  return new PointbinError(
    'NO_POINTS',
    `${problem}; find them with \`classify: 'ground'\`, name their class with \`groundClass\`, or use \`baseRaster\``,
  );
}
