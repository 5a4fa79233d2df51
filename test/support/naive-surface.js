import Delaunator from 'delaunator';

/** The surface of Delaunator's triangles, searched one by one. */
export function naiveSurface(points, maxEdge, maxDiameter = Infinity) {
  if (points.length < 3) return () => Number.NaN;
  const { triangles } = Delaunator.from(points.map(([x, y]) => [x - points[0][0], y - points[0][1]]));
  const short = [];
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) => points[triangles[at + corner]]);
    const length = (p, q) => Math.hypot(p[0] - q[0], p[1] - q[1]);
    const sides = [length(a, b), length(b, c), length(c, a)];
    const diameter =
      (sides[0] * sides[1] * sides[2]) / Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
    if (Math.max(...sides) <= maxEdge && diameter <= maxDiameter) short.push({ a, b, c });
  }
  return (x, y) => {
    const area = (p, q) => (p[1] - y) * (q[0] - x) - (p[0] - x) * (q[1] - y);
    for (const { a, b, c } of short) {
      if (area(b, c) < 0 || area(c, a) < 0 || area(a, b) < 0) continue;
      return (area(b, c) * a[2] + area(c, a) * b[2] + area(a, b) * c[2]) / (area(b, c) + area(c, a) + area(a, b));
    }
    return Number.NaN;
  };
}

export const differ = (a, b) => Number.isNaN(a) !== Number.isNaN(b) || Math.abs(a - b) > 1e-8;
