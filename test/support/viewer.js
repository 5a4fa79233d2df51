// Asks the viewer's server what its page would.
import { onTestFinished } from 'vitest';
import { decodePacket } from '../../src/view/cloud/packet.ts';
import { serveView } from '../../src/view/serve-view.ts';

/** A viewer that is closed when the test ends. */
export async function startViewer(inputs, options) {
  const viewer = await serveView(inputs, options);
  onTestFinished(() => viewer.close());
  const state = async () => (await fetch(`${viewer.url}state`)).json();
  const ask = async (what, query) =>
    fetch(`${viewer.url}${(await state()).version}/${what}?${new URLSearchParams(query)}`);
  const packet = async (what, query) => decodePacket(await (await ask(what, query)).arrayBuffer());
  return { ...viewer, state, ask, packet };
}

/** The positions that a packet draws. */
export function positionsOf({ vertices, count, origin }) {
  const floats = new Float32Array(vertices.buffer, vertices.byteOffset, 5 * count);
  return Array.from({ length: count }, (_, at) => origin.map((start, axis) => start + floats[5 * at + axis]));
}

/** The packets of a node and of all below it, each with its path. */
export async function allNodes(viewer, path = [0]) {
  const node = await viewer.packet('node', { path });
  const below = await Promise.all(node.children.map((_, at) => allNodes(viewer, [...path, at])));
  return [{ ...node, path }, ...below.flat()];
}

/** In centimetres and in order, so that two sets of positions can be compared. */
export const asSet = (positions) => positions.map((point) => point.map((at) => Math.round(100 * at)).join()).sort();
