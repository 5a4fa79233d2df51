/** The number types of a packed record, with their sizes. */
export const FIELD_SIZES = {
  uint8: 1,
  int8: 1,
  uint16: 2,
  int16: 2,
  uint32: 4,
  int32: 4,
  uint64: 8,
  int64: 8,
  float16: 2,
  float32: 4,
  float64: 8,
} as const;

export type FieldType = keyof typeof FIELD_SIZES;

/** One dimension of a packed record. Its value is `stored * scale + offset`. */
export interface Field {
  readonly name: string;
  readonly type: FieldType;
  /** Its first byte in the record. */
  readonly at: number;
  /** For a part of a byte: its lowest bit and its number of bits. */
  readonly bits?: readonly [first: number, width: number];
  /** With `bits`: the dimension is 1 where they hold this, and else 0. */
  readonly equals?: number;
  readonly isBigEndian?: boolean;
  readonly scale?: number;
  readonly offset?: number;
  /** The stored value that means "none". */
  readonly noData?: number;
}

export interface RecordLayout {
  readonly recordLength: number;
  readonly fields: readonly Field[];
  /** For reading: dimensions that other fields imply. They are not listed, and so not copied to an output. */
  readonly implied?: readonly Field[];
  /** For writing: what these fields get where the points lack the dimension, in place of "none". */
  readonly fallbacks?: Readonly<Record<string, number>>;
  /** For writing: the dimensions that are 64-bit integers in an input, and so may be more than a double holds. */
  readonly wide?: readonly string[];
  /** For writing: the dimensions whose values the job computes. One that does not fit its field is an error. */
  readonly edited?: readonly string[];
  /** For writing: those of them whose step is the option `extraScale`. */
  readonly extraScaled?: readonly string[];
}

export function dimensionsOf(layout: RecordLayout): string[] {
  return layout.fields.map((field) => field.name);
}

/** The fields, with "_2", "_3" and so on added to a name that an earlier one has. */
export function withUniqueNames(fields: readonly Field[]): Field[] {
  const uses = new Map<string, number>();
  return fields.map((field) => {
    let { name } = field;
    while (uses.has(name)) {
      const use = (uses.get(name) as number) + 1;
      uses.set(name, use);
      name = `${name}_${use}`;
    }
    uses.set(name, 1);
    return { ...field, name };
  });
}
