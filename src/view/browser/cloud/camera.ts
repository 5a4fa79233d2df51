// Where the eye is. All of it is in doubles and counts from the target, so large coordinates do not jitter.
import type { Ground } from '../../../picture/look/ground.ts';
import type { Box } from '../../../region/box.ts';
import type { Point } from '../gestures.ts';

export type Spot = Box['min'];

export interface CameraPose {
  readonly target: Spot;
  /** Radians: the heading from north, and how far the eye looks down. */
  readonly turn: number;
  readonly tilt: number;
  /** From the eye to the target, as a length on the ground. */
  readonly distance: number;
  /** A parallel projection, with the scale that perspective has at the target. */
  readonly isFlat: boolean;
}

export const SIGHTS = {
  '3d': { turn: -0.5, tilt: 0.6, isFlat: false },
  top: { turn: 0, tilt: Math.PI / 2, isFlat: true },
  south: { turn: 0, tilt: 0, isFlat: true },
  east: { turn: -Math.PI / 2, tilt: 0, isFlat: true },
};

/** In heights of the canvas, for an angle of view of 45 degrees. */
const FOCAL_LENGTH = 1.2;
/** The share of the canvas that fitted points take. */
const FIT = 0.86;

const dot = (a: Spot, b: Spot): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const positionOf = (along: (axis: number) => number): Spot => [along(0), along(1), along(2)];
export const boxCentre = ({ min, max }: Box): Spot => positionOf((axis) => (min[axis] + max[axis]) / 2);

export class Camera {
  readonly pose: CameraPose;
  readonly width: number;
  readonly height: number;
  /** In pixels. */
  readonly focal: number;
  /** Right, up and ahead: what a step in the cloud's coordinates adds to each. */
  readonly axes: readonly Spot[];
  readonly #per: Spot;

  constructor(pose: CameraPose, { perX, perY }: Ground, width: number, height: number) {
    [this.pose, this.width, this.height] = [pose, Math.max(width, 1), Math.max(height, 1)];
    this.focal = FOCAL_LENGTH * this.height;
    this.#per = [perX, perY, 1];
    const [sin, cos, down, level] = [
      Math.sin(pose.turn),
      Math.cos(pose.turn),
      Math.sin(pose.tilt),
      Math.cos(pose.tilt),
    ];
    this.axes = [
      [cos * perX, -sin * perY, 0],
      [sin * down * perX, cos * down * perY, level],
      [sin * level * perX, cos * level * perY, -down],
    ];
  }

  /** Right of, above and beyond the target. */
  toView(position: Spot): Spot {
    const offset = positionOf((axis) => position[axis] - this.pose.target[axis]);
    return positionOf((axis) => dot(this.axes[axis], offset));
  }

  fromView(view: Spot): Spot {
    const share = (axis: number): number =>
      dot(
        view,
        positionOf((row) => this.axes[row][axis]),
      ) /
      this.#per[axis] ** 2;
    return positionOf((axis) => this.pose.target[axis] + share(axis));
  }

  /** Pixels to a unit of length, so far beyond the target. Negative behind the eye. */
  scaleAt(beyond: number): number {
    return this.focal / (this.pose.distance + (this.pose.isFlat ? 0 : beyond));
  }

  toScreen(position: Spot): Point | undefined {
    const [right, up, beyond] = this.toView(position);
    const scale = this.scaleAt(beyond);
    return scale > 0 ? [right * scale, -up * scale] : undefined;
  }

  /** What is under a pixel: level with the target where the eye looks down on that, and else as far as the target. */
  under([right, down]: Point): Spot {
    const at = (beyond: number): Spot =>
      this.fromView([right / this.scaleAt(beyond), -down / this.scaleAt(beyond), beyond]);
    const { target, distance } = this.pose;
    const [near, far] = [at(0)[2] - target[2], at(distance)[2] - target[2]];
    const beyond = (distance * near) / (near - far);
    return at(Math.abs(beyond) < 0.9 * distance ? beyond : 0);
  }

  /** Whether any of a box may show within `reach` pixels, across and down, of a pixel. By default: on the canvas. */
  sees(box: Box, [right, down]: Point = [0, 0], reach: Point = [this.width / 2, this.height / 2]): boolean {
    const centre = this.toView(boxCentre(box));
    const { distance, isFlat } = this.pose;
    return [right, -down].every((middle, row) =>
      [-1, 1].every((side) => {
        const slope = (side * middle + reach[row]) / this.focal;
        const widening = isFlat ? 0 : slope;
        const normal = positionOf((axis) => side * this.axes[row][axis] - widening * this.axes[2][axis]);
        return side * centre[row] - widening * centre[2] - reachOf(box, normal) <= slope * distance;
      }),
    );
  }

  /** The scale of a box: between that of its nearest point and that of its middle. */
  scaleOf(box: Box): number {
    if (this.pose.isFlat) return this.scaleAt(0);
    const eye = this.fromView([0, 0, -this.pose.distance]);
    const middle = boxCentre(box);
    const gap = (to: (axis: number) => number): number =>
      Math.hypot(...positionOf((axis) => to(axis) * this.#per[axis]));
    const nearest = gap((axis) => Math.max(box.min[axis] - eye[axis], 0, eye[axis] - box.max[axis]));
    return this.focal / (0.75 * nearest + 0.25 * gap((axis) => middle[axis] - eye[axis]));
  }

  /** How far a box reaches before or beyond the target. */
  depthOf(box: Box): number {
    return Math.abs(this.toView(boxCentre(box))[2]) + reachOf(box, this.axes[2]);
  }

  /** The pose from which the points fill the canvas. */
  fitting(points: readonly Spot[]): CameraPose {
    const views = points.map((point) => this.toView(point));
    const depths = views.map((view) => view[2]);
    const beyond = (Math.min(...depths) + Math.max(...depths)) / 2;
    // Across and then up: two sides of the field of view close in until each touches a point.
    const [across, up] = [this.width, this.height].map((pixels, row) => {
      const slope = (FIT * pixels) / 2 / this.focal;
      const [low, high] = [-1, 1].map((side) =>
        Math.max(...views.map((view) => side * view[row] - (this.pose.isFlat ? 0 : slope * (view[2] - beyond)))),
      );
      return { middle: (high - low) / 2, distance: (high + low) / 2 / slope };
    });
    const target = this.fromView([across.middle, up.middle, beyond]);
    return { ...this.pose, target, distance: Math.max(across.distance, up.distance) || 1 };
  }

  /** The pose after what is at the target has moved by these pixels. */
  panned(right: number, down: number): CameraPose {
    return { ...this.pose, target: this.fromView([-right / this.scaleAt(0), down / this.scaleAt(0), 0]) };
  }

  /** The pose after zooming in by `factor`, with `anchor` staying where it is on the screen. */
  zoomed(factor: number, anchor: Spot): CameraPose {
    const { target, distance } = this.pose;
    const moved = positionOf((axis) => anchor[axis] + (target[axis] - anchor[axis]) / factor);
    return { ...this.pose, target: moved, distance: distance / factor };
  }
}

/** How far a box reaches from its centre along a direction. */
function reachOf({ min, max }: Box, direction: Spot): number {
  return direction.reduce((sum, step, axis) => sum + (Math.abs(step) * (max[axis] - min[axis])) / 2, 0);
}
