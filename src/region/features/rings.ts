// Sorts loose rings into polygons.

/** Its last vertex repeats its first. */
export type WoundRing = number[][];

/** Outlines run clockwise. A hole joins the smallest that holds it, and one that nothing holds is an outline too. */
export function nestRings(rings: readonly WoundRing[]): WoundRing[][] {
  const sized = rings.map((ring) => ({ ring, area: clockwiseArea(ring) }));
  const outlines = sized.filter(({ area }) => area > 0).sort((a, b) => a.area - b.area);
  const holes = sized.filter(({ area }) => !(area > 0)).sort((a, b) => a.area - b.area);
  const polygons = outlines.map(({ ring }) => [ring]);
  for (const { ring } of holes) {
    // A hole may touch its outline at a vertex, so several have a vote.
    const samples = [0, 1, 2].map((third) => ring[Math.floor(((ring.length - 1) * third) / 3)]);
    const owner = polygons.find(([outline]) => samples.filter((vertex) => holds(outline, vertex)).length >= 2);
    if (owner) owner.push(ring);
    else polygons.push([ring]);
  }
  return polygons;
}

function clockwiseArea(ring: WoundRing): number {
  return ring.reduce((sum, [x, y], at) => {
    const [px, py] = ring.at(at - 1) as number[];
    return sum + ((x - px) * (y + py - 2 * ring[0][1])) / 2;
  }, 0);
}

function holds(ring: WoundRing, [x, y]: number[]): boolean {
  let isInside = false;
  for (let at = 0, [px, py] = ring[ring.length - 1]; at < ring.length; [px, py] = ring[at++]) {
    const [qx, qy] = ring[at];
    if (py > y !== qy > y && x < px + ((qx - px) * (y - py)) / (qy - py)) isInside = !isInside;
  }
  return isInside;
}
