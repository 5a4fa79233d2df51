// The memory of a mesh, and of the batch of positions at hand.
//
// A vertex is its place in the list of x, y and z. A triangle is the first of its three edges, which run anticlockwise.

/** The numbers of the three vertices of the frame, which come first. */
export const FRAME: i32 = 9;
export const XYZ = (__heap_base + 15) & ~15;
/** By edge: the vertex that it leaves, and the same edge in the triangle next door (-1 along the frame). */
export let starts: usize = 0;
export let twins: usize = 0;
/** The edges that an insertion has yet to check. */
export let unchecked: usize = 0;
/** The columns of the batch, a list of results, and two lists of a key and an index. */
export let xs: usize = 0;
export let ys: usize = 0;
export let zs: usize = 0;
export let listed: usize = 0;
export let ordered: usize = 0;
export let spare: usize = 0;

/** A vertex takes as much in each of the mesh's lists: three numbers, or six edges. */
const VERTEX_BYTES: usize = 24;
let room: u32 = 0;

/** Makes room for that many vertices and positions, and keeps the mesh. False if there is no memory for them. */
export function reserve(vertices: u32, positions: u32): bool {
  const larger = vertices > room ? vertices + (vertices >> 2) : room;
  const end = u64(XYZ) + u64(larger) * (3 * VERTEX_BYTES + 8) + u64(positions) * 44;
  const missing = i32(end >> 16) + 1 - memory.size();
  if (missing > 0 && memory.grow(missing) < 0) return false;
  if (larger > room) {
    memory.copy(XYZ + 2 * larger * VERTEX_BYTES, twins, room * VERTEX_BYTES);
    memory.copy(XYZ + larger * VERTEX_BYTES, starts, room * VERTEX_BYTES);
    room = larger;
  }
  starts = XYZ + room * VERTEX_BYTES;
  twins = starts + room * VERTEX_BYTES;
  unchecked = twins + room * VERTEX_BYTES;
  zs = unchecked + 8 * room;
  xs = zs + 8 * positions;
  ys = xs + 8 * positions;
  ordered = ys + 8 * positions;
  spare = ordered + 8 * positions;
  listed = spare + 8 * positions;
  return true;
}

export function xOf(vertex: i32): f64 {
  return load<f64>(XYZ + (vertex << 3));
}

export function yOf(vertex: i32): f64 {
  return load<f64>(XYZ + (vertex << 3), 8);
}

export function zOf(vertex: i32): f64 {
  return load<f64>(XYZ + (vertex << 3), 16);
}

export function setVertex(vertex: i32, x: f64, y: f64, z: f64): void {
  store<f64>(XYZ + (vertex << 3), x);
  store<f64>(XYZ + (vertex << 3), y, 8);
  store<f64>(XYZ + (vertex << 3), z, 16);
}

export function startOf(edge: i32): i32 {
  return load<i32>(starts + (edge << 2));
}

export function twinOf(edge: i32): i32 {
  return load<i32>(twins + (edge << 2));
}

export function setTriangle(triangle: i32, a: i32, b: i32, c: i32): void {
  store<i32>(starts + (triangle << 2), a);
  store<i32>(starts + (triangle << 2), b, 4);
  store<i32>(starts + (triangle << 2), c, 8);
}

export function link(edge: i32, twin: i32): void {
  store<i32>(twins + (edge << 2), twin);
  if (twin >= 0) store<i32>(twins + (twin << 2), edge);
}

export function triangleOf(edge: i32): i32 {
  return (u32(edge) / 3) * 3;
}

export function nextEdge(edge: i32): i32 {
  return edge + select(-2, 1, edge - triangleOf(edge) === 2);
}

export function previousEdge(edge: i32): i32 {
  return edge + select(2, -1, edge === triangleOf(edge));
}
