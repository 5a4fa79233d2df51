// POSIX's drand48, which GRASS draws from cell by cell. Any thread can jump to the place of its cells in the sequence.
const HALF = 2 ** 24;
const MULTIPLIER = 0x5deece66dn;
const INCREMENT = 0xbn;
const [MULTIPLIER_HIGH, MULTIPLIER_LOW] = [Number(MULTIPLIER >> 24n), Number(MULTIPLIER % BigInt(HALF))];

/** A number of steps at once: a state becomes `state * times + plus`. */
type Jump = readonly [times: bigint, plus: bigint];

const after = ([times, plus]: Jump, state: bigint): bigint => BigInt.asUintN(48, state * times + plus);
const both = (first: Jump, second: Jump): Jump => [BigInt.asUintN(48, first[0] * second[0]), after(second, first[1])];

function jumpOf(steps: bigint): Jump {
  let jump: Jump = [1n, 0n];
  for (let rest = steps, power: Jump = [MULTIPLIER, INCREMENT]; rest > 0n; rest >>= 1n, power = both(power, power)) {
    if (rest & 1n) jump = both(jump, power);
  }
  return jump;
}

/** In halves of 24 bits, whose products a float64 holds exactly. */
function drawAfter(state: bigint, into: Float64Array): void {
  let high = Number(state >> 24n);
  let low = Number(BigInt.asUintN(24, state));
  const increment = Number(INCREMENT);
  for (let i = 0; i < into.length; i++) {
    const product = low * MULTIPLIER_LOW + increment;
    const carry = Math.floor(product / HALF);
    high = (Math.imul(high, MULTIPLIER_LOW) + Math.imul(low, MULTIPLIER_HIGH) + carry) & (HALF - 1);
    low = product - carry * HALF;
    into[i] = (high * HALF + low) / 2 ** 48;
  }
}

/** Fills rows of `cols` numbers. The first row starts `first` draws into the sequence, and each next one `stride` later. */
export function drawRows(seed: number, first: bigint, stride: bigint, cols: number, into: Float64Array): void {
  const nextRow = jumpOf(stride);
  let state = after(jumpOf(first), (BigInt.asUintN(32, BigInt(seed)) << 16n) | 0x330en);
  for (let start = 0; start < into.length; start += cols, state = after(nextRow, state)) {
    drawAfter(state, into.subarray(start, start + cols));
  }
}
