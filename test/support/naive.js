// The statistics as their definitions spell them, with no care for speed. A point is {x, y, z, ...other dimensions}.
const sum = (values) => values.reduce((a, b) => a + b, 0);
const mean = (values) => sum(values) / values.length;
const sorted = (values) => values.toSorted((a, b) => a - b);
const moment = (values, power) => mean(values.map((value) => (value - mean(values)) ** power));
const isFlat = (values) => values.every((value) => value === values[0]);

function quantile(values, percent) {
  const position = ((values.length - 1) * percent) / 100;
  const [low, high] = [Math.floor(position), Math.ceil(position)].map((rank) => sorted(values)[rank]);
  return low + (high - low) * (position % 1);
}

function frequencies(values) {
  const counts = new Map();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

/** By bisection on the number of negative pivots of the covariance less a multiple of the identity. */
function eigenvalues(points) {
  const axes = [...'xyz'].map((axis) => points.map((point) => point[axis] - points[0][axis]));
  const c = axes.map((a) => axes.map((b) => mean(a.map((value, at) => (value - mean(a)) * (b[at] - mean(b))))));
  const countBelow = (shift) => {
    const first = c[0][0] - shift || 1e-300;
    const second = c[1][1] - shift - c[0][1] ** 2 / first || 1e-300;
    const third = c[2][2] - shift - c[0][2] ** 2 / first - (c[1][2] - (c[0][1] * c[0][2]) / first) ** 2 / second;
    return [first, second, third].filter((pivot) => pivot < 0).length;
  };
  return [2, 1, 0].map((rank) => {
    let [low, high] = [0, 1.1 * (c[0][0] + c[1][1] + c[2][2])];
    for (let step = 0; step < 60; step++) {
      if (countBelow((low + high) / 2) > rank) high = (low + high) / 2;
      else low = (low + high) / 2;
    }
    return low;
  });
}

const shape =
  (formula) =>
  (_, { points }) =>
    formula(...eigenvalues(points));
const bySource =
  (pick) =>
  (_, { points }) =>
    pick(...frequencies(points.map((point) => point.point_source_id)).values());

export const PARAMETERS = { pth: 35, trim: 20 };

/** Each takes a cell's z values, and the cell: its points, its centre and its area. */
const NAIVE = {
  n: (z) => z.length,
  min: (z) => Math.min(...z),
  max: (z) => Math.max(...z),
  range: (z) => Math.max(...z) - Math.min(...z),
  sum,
  mean,
  stddev: (z) => Math.sqrt(moment(z, 2)),
  variance: (z) => moment(z, 2),
  coeff_var: (z) => (100 * Math.sqrt(moment(z, 2))) / mean(z),
  median: (z) => quantile(z, 50),
  mode: (z) => [...frequencies(z.map(Math.trunc))].reduce((best, entry) => (entry[1] > best[1] ? entry : best))[0],
  percentile(z) {
    const position = (PARAMETERS.pth * (z.length + 1)) / 100;
    return mean(
      [Math.floor, Math.ceil].map((round) => sorted(z)[Math.min(Math.max(round(position), 1), z.length) - 1]),
    );
  },
  skewness: (z) => (isFlat(z) ? 0 : (moment(z, 3) * z.length) / ((z.length - 1) * moment(z, 2) ** 1.5)),
  trimmean(z) {
    const drop = Math.floor((PARAMETERS.trim / 100) * z.length + 0.5);
    return mean(z.length > 2 * drop ? sorted(z).slice(drop, z.length - drop) : z);
  },
  sidnmax: bySource(Math.max),
  sidnmin: bySource(Math.min),
  ev1: shape((a) => a),
  ev2: shape((_, b) => b),
  ev3: shape((_, __, c) => c),
  p0: (z) => quantile(z, 0),
  'p97.5': (z) => quantile(z, 97.5),
  cover5: (_, { points }) => mean(points.filter((point) => point.return_number === 1).map((point) => +(point.z > 5))),
  above5: (z) => mean(z.map((value) => +(value > 5))),
  density: (z, { area }) => z.length / area,
  idw(z, { points, centre }) {
    const distances = points.map((point) => Math.hypot(...centre.map((at, axis) => point['xyz'[axis]] - at)));
    const weights = distances.map((distance) => (distances.includes(0) ? +(distance === 0) : 1 / distance));
    return sum(z.map((value, at) => value * weights[at])) / sum(weights);
  },
  top: (z, { points }) => z[points.findIndex((point) => points.every((other) => other.z <= point.z))],
  kurtosis: (z) => (isFlat(z) ? Number.NaN : moment(z, 4) / moment(z, 2) ** 2),
  iqr: (z) => quantile(z, 75) - quantile(z, 25),
  mad: (z) =>
    quantile(
      z.map((value) => Math.abs(value - quantile(z, 50))),
      50,
    ),
  linearity: shape((a, b) => (a - b) / a),
  planarity: shape((a, b, c) => (b - c) / a),
  sphericity: shape((a, _, c) => c / a),
  intensity_mean: (_, { points }) => mean(points.map((point) => point.intensity)),
  intensity_p50: (_, { points }) =>
    quantile(
      points.map((point) => point.intensity),
      50,
    ),
};

export const ALL_METHODS = Object.keys(NAIVE);

/** One band, in the order of a grid's cells. The region's edges and sizes must be exact in binary. */
export function naiveBand(points, method, region, isVolume) {
  const { west, north, bottom, xresolution, yresolution, zresolution, rows, cols, levels } = region;
  const cells = Array.from({ length: rows * cols * levels }, () => []);
  for (const point of points) {
    const [col, row] = [Math.floor((point.x - west) / xresolution), Math.floor((north - point.y) / yresolution)];
    const level = isVolume ? Math.floor((point.z - bottom) / zresolution) : 0;
    if (col >= 0 && col < cols && row >= 0 && row < rows) cells[(level * rows + row) * cols + col]?.push(point);
  }
  return cells.map((inside, at) => {
    if (inside.length === 0) return /^(n|sum|sidnm..|density)$/.test(method) ? 0 : Number.NaN;
    const centre = [
      west + ((at % cols) + 0.5) * xresolution,
      north - ((Math.floor(at / cols) % rows) + 0.5) * yresolution,
    ];
    if (isVolume) centre.push(bottom + (Math.floor(at / cols / rows) + 0.5) * zresolution);
    return NAIVE[method](
      inside.map((point) => point.z),
      { points: inside, centre, area: xresolution * yresolution },
    );
  });
}
