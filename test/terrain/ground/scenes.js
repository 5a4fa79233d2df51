// Made-up surveys whose ground is known. Lengths are in metres, and a scene is centred on 0, 0.
import { seededRandom } from '../../support/random.js';

export const [GROUND, OBJECT, NOISE] = [2, 1, 7];

export const rolling = (x, y) => 0.02 * x + 1.5 * Math.sin(x / 31) * Math.cos(y / 43);

/** A building's roof, `height` above the level `base` at its eaves. `shape` is the rise at a distance from an eave. */
export function building({ x = 0, y = 0, width, length = width, height, base = 0, degrees = 0, shape = () => 0 }) {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return (px, py) => {
    const fromEave = width / 2 - Math.abs((px - x) * cos + (py - y) * sin);
    const fromEnd = length / 2 - Math.abs((py - y) * cos - (px - x) * sin);
    return fromEave > 0 && fromEnd > 0 ? base + height + shape(fromEave, fromEnd) : -Infinity;
  };
}

/** The height of round crowns, one in each square of `spacing`; 0 between them. */
export function trees(spacing, radius) {
  const random = seededRandom(7);
  const table = Array.from({ length: 1021 }, () => [random(), random(), 10 + 15 * random()]);
  return (x, y) => {
    let top = 0;
    for (let k = 0; k < 9; k++) {
      const [i, j] = [Math.floor(x / spacing) + (k % 3) - 1, Math.floor(y / spacing) + Math.floor(k / 3) - 1];
      const [u, v, height] = table[Math.abs(i * 131 + j * 577 + 90_000) % table.length];
      const out = (((i + u) * spacing - x) ** 2 + ((j + v) * spacing - y) ** 2) / radius ** 2;
      if (out < 1) top = Math.max(top, height * (1 - 0.5 * out));
    }
    return top;
  };
}

/**
 * `density` pulses a square metre at random places. A share `through` of those that hit a crown go on to what is below.
 * A share `noise` of them end `depths` below the ground.
 */
export function survey({
  size,
  density,
  terrain = rolling,
  roofs = [],
  crowns,
  through = 0.3,
  noise = 0,
  depths = [1.5, 20],
}) {
  const random = seededRandom(1);
  const cloud = { x: [], y: [], z: [], returns: [], truth: [] };
  for (let pulse = 0; pulse < size * size * density; pulse++) {
    const [x, y] = [(random() - 0.5) * size, (random() - 0.5) * size];
    const add = (z, returns, truth) => {
      cloud.x.push(x);
      cloud.y.push(y);
      cloud.z.push(z + 0.06 * (random() - random()));
      cloud.returns.push(returns);
      cloud.truth.push(truth);
    };
    const ground = terrain(x, y);
    const solid = roofs.reduce((top, roof) => Math.max(top, roof(x, y)), ground);
    const crown = ground + (crowns?.(x, y) ?? 0);
    const isSplit = crown > solid;
    if (isSplit) add(crown, 1, OBJECT);
    if (random() < noise) add(ground - depths[0] - random() * (depths[1] - depths[0]), isSplit ? 2 : 3, NOISE);
    else if (isSplit && random() > through) add(crown - random() * 0.7 * (crown - solid), 2, OBJECT);
    else add(solid, isSplit ? 2 : 3, solid > ground ? OBJECT : GROUND);
  }
  const [x, y, z] = [cloud.x, cloud.y, cloud.z].map((values) => Float64Array.from(values));
  return { x, y, z, returns: Uint8Array.from(cloud.returns), truth: Uint8Array.from(cloud.truth) };
}

/** The percentages of the ground that was missed, and of the objects and the noise that were taken for ground. */
export function mistakes({ truth }, isGround) {
  const percent = (kind) => {
    const labels = isGround.filter((_, i) => truth[i] === kind);
    return (100 * labels.filter((label) => label !== (kind === GROUND ? 1 : 0)).length) / Math.max(labels.length, 1);
  };
  return { missed: percent(GROUND), objects: percent(OBJECT), noise: percent(NOISE) };
}
