const TYPES = {
  char: Int8Array,
  uchar: Uint8Array,
  short: Int16Array,
  ushort: Uint16Array,
  int: Int32Array,
  uint: Uint32Array,
  float: Float32Array,
  double: Float64Array,
};

/** Each element has a `name`, `properties` as the header spells them, `rows`, and a `count` if that is to lie. */
export function plyFile(format, elements) {
  const header = elements.flatMap(({ name, properties, rows, count = rows.length }) => [
    `element ${name} ${count}`,
    ...properties.map((property) => `property ${property}`),
  ]);
  const typed = (row, properties) =>
    properties.flatMap((property, at) => {
      const [type, lengthType, itemType] = property.split(' ');
      return type === 'list'
        ? [[lengthType, row[at].length], ...row[at].map((item) => [itemType, item])]
        : [[type, row[at]]];
    });
  const bytesOf = ([type, value]) => {
    const bytes = Buffer.from(TYPES[type].of(value).buffer);
    return format === 'binary_big_endian' ? bytes.reverse() : bytes;
  };
  const rows = elements.flatMap(({ rows, properties }) => rows.map((row) => typed(row, properties)));
  const data = rows.flatMap((row) =>
    format === 'ascii' ? Buffer.from(`${row.map(([, value]) => value).join(' ')}\n`) : row.map(bytesOf),
  );
  return Buffer.concat([Buffer.from(['ply', `format ${format} 1.0`, ...header, 'end_header\n'].join('\n')), ...data]);
}
