import { CLASS_BYTE, floatsOf, VERTEX_BYTES, VERTEX_FLOATS } from '../../cloud/packet.ts';
import type { NodePath } from '../../cloud/service.ts';
import type { Point } from '../gestures.ts';
import { positionOf, type Spot } from './camera.ts';
import { POINT_PIXELS, POINT_WIDTH, type Scene } from './renderer.ts';

/** Pixels. A wire is too thin to hit exactly. */
const REACH = 12;

export interface Picked {
  readonly path: NodePath;
  readonly index: number;
  /** As it is drawn, which is to about seven digits of its node's size. */
  readonly position: Spot;
}

/** The point that is drawn at a pixel, or else the nearest on the screen within reach. */
export function pickPoint({ camera, nodes, colouring, size }: Scene, at: Point): Picked | undefined {
  const [[rx, ry], [ux, uy, uz], [ax, ay, az]] = camera.axes;
  let picked: Picked | undefined;
  let [leastMiss, leastBeyond] = [REACH, Infinity];
  for (const { path, packet, box, spacings } of nodes) {
    if (!camera.sees(box, at, [REACH, REACH])) continue;
    const floats = floatsOf(packet);
    const [right, up, ahead] = camera.toView(packet.origin);
    const width = POINT_WIDTH * Math.min(...spacings);
    for (let index = 0, i = 0; index < packet.count; index++, i += VERTEX_FLOATS) {
      const x = floats[i];
      const y = floats[i + 1];
      const z = floats[i + 2];
      const beyond = ahead + ax * x + ay * y + az * z;
      const scale = camera.scaleAt(beyond);
      const dx = (right + rx * x + ry * y) * scale - at[0];
      const dy = (up + ux * x + uy * y + uz * z) * scale + at[1];
      if (!(scale > 0 && dx * dx + dy * dy < REACH * REACH)) continue;
      const radius = (size * Math.max(POINT_PIXELS[0], Math.min(width * scale, POINT_PIXELS[1]))) / 2;
      const miss = Math.max(0, Math.hypot(dx, dy) - radius - 0.5);
      if (miss > leastMiss || (miss === leastMiss && beyond >= leastBeyond)) continue;
      if (colouring.hidden.has(packet.vertices[index * VERTEX_BYTES + CLASS_BYTE])) continue;
      [leastMiss, leastBeyond] = [miss, beyond];
      picked = { path, index, position: positionOf((axis) => packet.origin[axis] + floats[i + axis]) };
    }
  }
  return picked;
}
