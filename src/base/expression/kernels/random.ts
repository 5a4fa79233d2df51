// Random numbers that need no state: Threefry-2x32 (Salmon, Moraes, Dror and Shaw, 2011) of a counter under a key.
import type { Kernel } from './kernel.ts';

const ROTATIONS = Uint8Array.of(13, 15, 26, 6, 17, 29, 16, 24);
const KEY_PARITY = 0x1bd11bda;
const ROUNDS = 20;

/** From 0 up to 1, in 53 bits. `keys` are the two words of the key and their parity. */
function uniform(counter: number, keys: Int32Array): number {
  let low = ((counter % 2 ** 32) + keys[0]) | 0;
  let high = (Math.floor(counter / 2 ** 32) + keys[1]) | 0;
  for (let round = 1; round <= ROUNDS; round++) {
    const turn = ROTATIONS[(round - 1) & 7];
    low = (low + high) | 0;
    high = ((high << turn) | (high >>> (32 - turn))) ^ low;
    if (round & 3) continue;
    const injection = round >> 2;
    low = (low + keys[injection % 3]) | 0;
    high = (high + keys[(injection + 1) % 3] + injection) | 0;
  }
  return ((low >>> 0) * 2 ** 21 + (high >>> 11)) / 2 ** 53;
}

export const RANDOM_KERNELS = {
  /** The settings are the key: a seed, and a number for the place of the call. */
  random(out, [counters], count, [seed, place]) {
    const keys = Int32Array.of(seed, place ^ Math.imul(Math.floor(seed / 2 ** 32), KEY_PARITY | 1), 0);
    keys[2] = keys[0] ^ keys[1] ^ KEY_PARITY;
    for (let i = 0; i < count; i++) out[i] = uniform(counters[i], keys);
  },
  /** Box and Muller's transform of two uniform numbers. */
  gauss(out, [a, b], count) {
    for (let i = 0; i < count; i++) out[i] = Math.sqrt(-2 * Math.log(1 - a[i])) * Math.cos(2 * Math.PI * b[i]);
  },
} satisfies Record<string, Kernel>;
