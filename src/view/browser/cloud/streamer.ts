// Chooses the nodes to draw, fetches those that are missing, and forgets those that went unused longest.
import { type Box, intersectionOf } from '../../../region/box.ts';
import type { NodeEntry, Packet } from '../../cloud/packet.ts';
import type { CloudService, NodePath } from '../../cloud/service.ts';
import { boxCentre, type Camera } from './camera.ts';

/** The cache holds this many budgets of points. */
export const CACHE_BUDGETS = 2;
const RETRY_MS = 5000;

export interface Appetite {
  /** The most points to draw. */
  readonly budget: number;
  /** Refine until points are this many pixels apart. */
  readonly gap: number;
  /** The most requests at once. */
  readonly requests: number;
  /** The dimension that packets should carry. */
  readonly value: string;
}

export interface DrawnNode {
  readonly path: NodePath;
  readonly packet: Packet;
  readonly value: string;
  /** The part of its cube that can hold points, and the middle of the cube. */
  readonly box: Box;
  readonly middle: Box['min'];
  /** For each octant, the distance between the points that are drawn there, its descendants' included. */
  readonly spacings: Float32Array;
}

interface Node extends Pick<DrawnNode, 'path' | 'box' | 'middle'> {
  readonly count: number;
  /** The density of its ancestors' points. */
  readonly inherited: number;
  children?: Node[];
  failedAt?: number;
}

interface Candidate {
  readonly node: Node;
  /** The pixels between the points that would be drawn there without it. */
  readonly gap: number;
  readonly parent?: Candidate;
  drawn?: DrawnNode;
}

export interface StreamEvents {
  /** A request has ended, so `update` would give something new. */
  changed(): void;
  released(packet: Packet): void;
}

export class Streamer {
  readonly service: CloudService;
  /** Coarse first. */
  drawn: readonly DrawnNode[] = [];
  /** How many nodes are wanted and missing, and why any of the others could not be had. */
  missing = 0;
  failure: string | undefined;
  cachedPoints = 0;
  readonly #events: StreamEvents;
  readonly #roots: Node[];
  /** In the order of last use. */
  readonly #cache = new Map<Node, Pick<DrawnNode, 'packet' | 'value'>>();
  readonly #requests = new Map<Node, AbortController>();
  #room = 0;
  #lastError = '';

  constructor(service: CloudService, events: StreamEvents) {
    this.service = service;
    this.#events = events;
    this.#roots = this.#nodesOf(service.facts.roots, [], 0);
  }

  update(camera: Camera, appetite: Appetite): void {
    const chosen = this.#choose(camera, appetite);
    const lacking = chosen.map(({ node }) => node).filter((node) => this.#cache.get(node)?.value !== appetite.value);
    const wanted = lacking.filter(({ failedAt = -Infinity }) => performance.now() - failedAt > RETRY_MS);
    this.drawn = chosen.flatMap(({ drawn }) => drawn ?? []);
    this.missing = wanted.length;
    this.failure = lacking.some(({ failedAt }) => failedAt !== undefined) ? this.#lastError : undefined;
    for (const [node, request] of this.#requests)
      if (!wanted.includes(node) && this.#requests.delete(node)) request.abort();
    for (const node of wanted) {
      if (this.#requests.size < appetite.requests && !this.#requests.has(node)) void this.#fetch(node, appetite.value);
    }
    const points = chosen.reduce((sum, { node }) => sum + node.count, 0);
    this.#room = Math.max(CACHE_BUDGETS * appetite.budget, points);
    this.#evict();
  }

  close(): void {
    for (const request of this.#requests.values()) request.abort();
    this.#room = -1;
    this.#evict();
  }

  /** The nodes in view, by how much they would add, until the budget is spent. A node comes after its parent. */
  #choose(camera: Camera, { budget, gap: finest }: Appetite): Candidate[] {
    const queue: Candidate[] = this.#roots
      .filter(({ box }) => camera.sees(box))
      .map((node) => ({ node, gap: Infinity }));
    const chosen: Candidate[] = [];
    let points = 0;
    for (let next = queue.pop(); next; next = queue.pop()) {
      const { node } = next;
      points += node.count;
      if (points > budget && chosen.length > 0) break;
      chosen.push(next);
      const held = this.#cache.get(node);
      if (!held) continue;
      this.#cache.delete(node);
      this.#cache.set(node, held);
      const spacing = 1 / Math.sqrt(node.inherited + (held.packet.density ?? 0));
      next.drawn = { ...node, ...held, spacings: new Float32Array(8).fill(spacing) };
      for (let below = next; below.parent?.drawn; below = below.parent) {
        const { middle, spacings } = below.parent.drawn;
        const octant = node.middle.reduce((bits, at, axis) => bits + (Number(at > middle[axis]) << axis), 0);
        spacings[octant] = Math.min(spacings[octant], spacing);
      }
      for (const child of node.children ?? []) {
        const gap = spacing * camera.scaleOf(child.box);
        if (gap > finest && camera.sees(child.box)) queue.push({ node: child, gap, parent: next });
      }
      queue.sort((a, b) => a.gap - b.gap || 0);
    }
    return chosen;
  }

  async #fetch(node: Node, value: string): Promise<void> {
    const request = new AbortController();
    this.#requests.set(node, request);
    try {
      const packet = await this.service.node(node.path, value, request.signal);
      if (request.signal.aborted) return;
      node.children ??= this.#nodesOf(packet.children ?? [], node.path, node.inherited + (packet.density ?? 0));
      node.failedAt = undefined;
      this.#release(node);
      this.#cache.set(node, { packet, value });
      this.cachedPoints += packet.count;
      this.#evict();
    } catch (error) {
      if (request.signal.aborted) return;
      node.failedAt = performance.now();
      this.#lastError = (error as Error).message;
    }
    this.#requests.delete(node);
    this.#events.changed();
  }

  #nodesOf(entries: readonly NodeEntry[], parent: NodePath, inherited: number): Node[] {
    const { bounds } = this.service.facts;
    return entries.map(({ box: cube, count }, at) => {
      const cut = intersectionOf(cube, bounds ?? cube);
      const box = cut.min.every((low, axis) => low <= cut.max[axis]) ? cut : cube;
      return { path: [...parent, at], box, middle: boxCentre(cube), count, inherited };
    });
  }

  #evict(): void {
    for (const node of this.#cache.keys()) if (this.cachedPoints > this.#room) this.#release(node);
  }

  #release(node: Node): void {
    const held = this.#cache.get(node);
    if (!held) return;
    this.#cache.delete(node);
    this.cachedPoints -= held.packet.count;
    this.#events.released(held.packet);
  }
}
