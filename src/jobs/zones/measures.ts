// What a cell has by its nature, and a zone has to be measured for.
import { type Outline, type Shape, shapeBox } from '../../region/features/shape.ts';

/** NaN for a shape with a buffer, unless it is a circle. */
export function areaOf(shape: Shape, buffer: number): number {
  const { polygons, lines } = shape;
  if (buffer === 0) return momentsOf(shape, polygons[0][0][0], polygons[0][0][1])[0];
  return polygons.length === 0 && lines.length === 1 && lines[0].length === 2 ? Math.PI * buffer ** 2 : Number.NaN;
}

/** The centroid of its polygons, or else the middle of its extent. */
export function centreOf(shape: Shape): [x: number, y: number] {
  const { min, max } = shapeBox(shape);
  const [middleX, middleY] = [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2];
  const [area, x, y] = momentsOf(shape, middleX, middleY);
  return area > 0 ? [middleX + x / area, middleY + y / area] : [middleX, middleY];
}

/** The area and its first moments, about a point near the shape so that no digits cancel. */
function momentsOf({ polygons }: Shape, x: number, y: number): number[] {
  const total = [0, 0, 0];
  for (const rings of polygons) {
    for (const [at, ring] of rings.entries()) {
      const moments = ringMoments(ring, x, y);
      // Files wind their rings either way. All but the first are holes.
      const sign = Math.sign(moments[0]) * (at === 0 ? 1 : -1);
      for (let which = 0; which < 3; which++) total[which] += sign * moments[which];
    }
  }
  return total;
}

function ringMoments(ring: Outline, x: number, y: number): number[] {
  let [area, alongX, alongY] = [0, 0, 0];
  for (let at = 0; at < ring.length; at += 2) {
    const next = (at + 2) % ring.length;
    const cross = (ring[at] - x) * (ring[next + 1] - y) - (ring[next] - x) * (ring[at + 1] - y);
    area += cross;
    alongX += cross * (ring[at] - x + (ring[next] - x));
    alongY += cross * (ring[at + 1] - y + (ring[next + 1] - y));
  }
  return [area / 2, alongX / 6, alongY / 6];
}
