export const RADIANS_PER_DEGREE = Math.PI / 180;

/**
 * A point on its way from one CRS to another. On the globe it is the unit normal of the ellipsoid, and not two angles:
 * that spares each step its sines and arc tangents, and has no seam at the antimeridian and no singularity at the poles.
 */
export class Position {
  /** On the map. */
  x = Number.NaN;
  y = Number.NaN;
  /** Toward Greenwich's meridian, 90 degrees east, and the north pole. `u` is NaN once the point has no place. */
  u = Number.NaN;
  v = Number.NaN;
  w = Number.NaN;
  /** In metres, upward. */
  height = Number.NaN;

  get longitude(): number {
    return Math.atan2(this.v, this.u) / RADIANS_PER_DEGREE;
  }

  get latitude(): number {
    return Math.atan2(this.w, Math.sqrt(this.u * this.u + this.v * this.v)) / RADIANS_PER_DEGREE;
  }

  setDegrees(longitude: number, latitude: number): void {
    const across = Math.cos(latitude * RADIANS_PER_DEGREE);
    this.u = across * Math.cos(longitude * RADIANS_PER_DEGREE);
    this.v = across * Math.sin(longitude * RADIANS_PER_DEGREE);
    this.w = Math.sin(latitude * RADIANS_PER_DEGREE);
  }

  /** Eastward, by the angle of this cosine and sine. */
  turn(cos: number, sin: number): void {
    const { u, v } = this;
    this.u = u * cos - v * sin;
    this.v = u * sin + v * cos;
  }

  copy({ u, v, w, height }: Position): void {
    this.u = u;
    this.v = v;
    this.w = w;
    this.height = height;
  }
}

/** Changes a position in place. */
export type Motion = (position: Position) => void;

export interface Projector {
  /** From the globe to the map, in metres. A point that has no place there gets an `x` that is not finite. */
  readonly project: Motion;
  readonly unproject: Motion;
}

export function squaredEccentricity(inverseFlattening: number): number {
  const flattening = inverseFlattening && 1 / inverseFlattening;
  return flattening * (2 - flattening);
}
