/** The naive `Surroundings` of points in memory: columns x, y, z, and `returns` if there are any. */
export function surroundingsOf({ x, y, z, returns = new Uint8Array(x.length).fill(3) }) {
  const extent = (values) =>
    values.reduce(([min, max], v) => [Math.min(min, v), Math.max(max, v)], [Infinity, -Infinity]);
  const [[west, east], [south, north]] = [extent(x), extent(y)];
  function gather(rect) {
    const inside = [];
    for (let i = 0; i < x.length; i++) {
      if (x[i] >= rect.west && x[i] < rect.east && y[i] >= rect.south && y[i] < rect.north) inside.push(i);
    }
    const pick = (column, Type = Float64Array) => Type.from(inside, (i) => column[i]);
    return { count: inside.length, x: pick(x), y: pick(y), z: pick(z), returns: pick(returns, Uint8Array) };
  }
  return {
    bounds: { west, south, east: east + 1, north: north + 1 },
    gather,
    scan: (rect, visit) => visit(gather(rect)),
  };
}
