import { FIELD_SIZES, type Field, type FieldType } from './layout.ts';

/** Dimensions whose values are labels: the nearest one that fits would mean something else. */
const LABELS = new Set(['classification', 'point_source_id', 'user_data', 'scanner_channel']);
/** Values are converted in blocks that stay in the processor's cache. */
const stored = new Float64Array(4096);

/** The least and greatest stored value of an integer field, as far as a double tells them apart. */
export function storedRange({ type, bits }: Pick<Field, 'type' | 'bits'>): [number, number] {
  const width = bits?.[1] ?? 8 * FIELD_SIZES[type];
  const below = (power: number): number => 2 ** power - Math.max(1, 2 ** (power - 53));
  return type.startsWith('u') ? [0, below(width)] : [-(2 ** (width - 1)), below(width - 1)];
}

/** The least and greatest value of an integer field, for a message. */
export function valueRange(field: Field): number[] {
  const { scale = 1, offset = 0 } = field;
  return storedRange(field).map((end) => Number((end * scale + offset).toPrecision(15)));
}

/** What `writeColumn` does with the values that a field cannot hold. */
export function fateOfMisfits(field: Field): string {
  if (field.type.startsWith('float')) return 'those too large for it are stored as infinite';
  const { name, offset = 0 } = field;
  const [least, most] = valueRange(field);
  const fates = [
    ...(field.scale === undefined ? ['fractions are rounded'] : []),
    `those outside ${least} to ${most} become ${LABELS.has(name) ? 0 : 'the nearer of these'}`,
    ...(field.noData === undefined ? [`missing ones become ${offset}`] : []),
  ];
  return fates.join(', ');
}

/**
 * Writes one field of `count` records, and returns the first value that does not fit, if any. A scaled field takes any
 * fraction; one that is not scaled takes whole numbers.
 */
export function writeColumn(
  view: DataView,
  step: number,
  field: Field,
  values: Float64Array,
  count: number,
): number | undefined {
  const convert = field.type.startsWith('float') ? toFloats : toIntegers;
  let misfit: number | undefined;
  for (let from = 0; from < count; from += stored.length) {
    const block = values.subarray(from, Math.min(from + stored.length, count));
    const unfit = convert(block, field);
    if (unfit >= 0) misfit ??= block[unfit];
    const at = from * step + field.at;
    if (field.bits) storeBits(view, at, step, block.length, ...field.bits);
    else STORES[field.type as keyof typeof STORES](view, at, step, block.length);
  }
  return misfit;
}

/** These two fill `stored`, and return the place of the first misfit, or -1. */
function toFloats(values: Float64Array, { type, scale = 1, offset = 0, noData = Number.NaN }: Field): number {
  const isSingle = type === 'float32';
  let unfit = -1;
  for (let i = values.length - 1; i >= 0; i--) {
    const value = (values[i] - offset) / scale;
    stored[i] = Number.isNaN(value) ? noData : value;
    if (isSingle && Number.isFinite(value) && !Number.isFinite(Math.fround(value))) unfit = i;
  }
  return unfit;
}

function toIntegers(values: Float64Array, field: Field): number {
  const { scale = 1, offset = 0, noData } = field;
  const [least, most] = storedRange(field);
  const [low, high] = LABELS.has(field.name) ? [0, 0] : [least, most];
  const takesFractions = field.scale !== undefined;
  let unfit = -1;
  for (let i = values.length - 1; i >= 0; i--) {
    const value = (values[i] - offset) / scale;
    const whole = Math.round(value);
    if (whole >= least && whole <= most) {
      stored[i] = whole;
      if (!takesFractions && whole !== value) unfit = i;
    } else if (noData !== undefined && Number.isNaN(value)) stored[i] = noData;
    else {
      stored[i] = whole > most ? high : whole < least ? low : 0;
      unfit = i;
    }
  }
  return unfit;
}

function storeBits(view: DataView, at: number, step: number, count: number, first: number, width: number): void {
  const others = ~(((1 << width) - 1) << first);
  for (let i = 0; i < count; i++, at += step) view.setUint8(at, (view.getUint8(at) & others) | (stored[i] << first));
}

type Store = (view: DataView, at: number, step: number, count: number) => void;

const store8: Store = (view, at, step, count) => {
  for (let i = 0; i < count; i++, at += step) view.setUint8(at, stored[i]);
};
const store16: Store = (view, at, step, count) => {
  for (let i = 0; i < count; i++, at += step) view.setUint16(at, stored[i], true);
};
const store32: Store = (view, at, step, count) => {
  for (let i = 0; i < count; i++, at += step) view.setInt32(at, stored[i], true);
};

/** A no-data value of all ones is read as the double just beyond `most`. */
function store64(most: bigint): Store {
  return (view, at, step, count) => {
    for (let i = 0; i < count; i++, at += step)
      view.setBigUint64(at, stored[i] > most ? most : BigInt(stored[i]), true);
  };
}

/** A loop for each width, because a shared loop would make a call for each point. */
const STORES: Readonly<Record<Exclude<FieldType, 'float16'>, Store>> = {
  uint8: store8,
  int8: store8,
  uint16: store16,
  int16: store16,
  uint32: store32,
  int32: store32,
  uint64: store64(2n ** 64n - 1n),
  int64: store64(2n ** 63n - 1n),
  float32(view, at, step, count) {
    for (let i = 0; i < count; i++, at += step) view.setFloat32(at, stored[i], true);
  },
  float64(view, at, step, count) {
    for (let i = 0; i < count; i++, at += step) view.setFloat64(at, stored[i], true);
  },
};
