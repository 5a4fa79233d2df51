import { describe, expect, it } from 'vitest';
import { looseLayout, packedLayout, packFields } from '../../../src/points/records/pack.ts';
import { readColumns } from '../../../src/points/records/read-columns.ts';
import { recastRecords } from '../../../src/points/records/recast.ts';

function pack(field, values) {
  const layout = packedLayout([{ name: 'a', ...field }]);
  const bytes = new Uint8Array(values.length * layout.recordLength);
  const misfits = packFields(bytes, layout, () => Float64Array.from(values));
  return { buffer: bytes.buffer, misfit: Object.values(misfits)[0] };
}

describe.each([
  ['uint8', Uint8Array, 0, 255],
  ['int8', Int8Array, -128, 127],
  ['uint16', Uint16Array, 0, 65_535],
  ['int16', Int16Array, -32_768, 32_767],
  ['uint32', Uint32Array, 0, 4_294_967_295],
  ['int32', Int32Array, -2_147_483_648, 2_147_483_647],
])('a field of %s', (type, Type, least, most) => {
  it('holds its whole range, and reads back', () => {
    const values = Array.from({ length: 10_000 }, (_, at) => [least, most, at % 100][at % 3]);
    const { buffer, misfit } = pack({ type }, values);
    expect([[...new Type(buffer)], misfit]).toEqual([values, undefined]);
    const column = new Float64Array(values.length);
    readColumns(new Uint8Array(buffer), values.length, packedLayout([{ name: 'a', type }]), ['a'], [column]);
    expect([...column]).toEqual(values);
  });

  it.each([
    [least - 1, least],
    [most + 1, most],
    [1.75, 2],
    [Number.NaN, 0],
  ])('stores %d as %d, and says so', (value, stored) => {
    const { buffer, misfit } = pack({ type }, [1, value]);
    expect([[...new Type(buffer)], misfit]).toEqual([[1, stored], expect.stringContaining(`${least} to ${most}`)]);
  });
});

it('a label that does not fit becomes 0, and not another label', () => {
  const { buffer } = pack({ name: 'classification', type: 'uint8', bits: [1, 5] }, [31, 40]);
  expect([...new Uint8Array(buffer)]).toEqual([62, 0]);
});

it('64-bit fields take large values as nearly as a double has them', () => {
  const { buffer, misfit } = pack({ type: 'uint64', noData: 2 ** 64 }, [2 ** 60, Number.NaN]);
  expect([[...new BigUint64Array(buffer)], misfit]).toEqual([
    [2n ** 60n, 2n ** 64n - 1n],
    expect.stringContaining('2^53'),
  ]);
  expect([...new BigInt64Array(pack({ type: 'int64' }, [-5]).buffer)]).toEqual([-5n]);
});

it('single precision reports what overflows it', () => {
  expect([0.1, 1e39].map((value) => pack({ type: 'float32' }, [value]).misfit !== undefined)).toEqual([false, true]);
});

it('a dimension that an input lacks is missing, and not 0 or 1', () => {
  const layout = looseLayout(['gps_time', 'return_number']);
  const bytes = new Uint8Array(layout.recordLength);
  packFields(bytes, layout, (name) => (name.length === 1 ? Float64Array.of(1) : undefined));
  expect([...new Float64Array(bytes.buffer)]).toEqual([Number.NaN, Number.NaN, 1, 1, 1]);
});

it('recasting moves bytes and bits, and converts the rest', () => {
  const flag = (name, at, bits) => ({ name, type: 'uint8', at, bits });
  const from = { recordLength: 4, fields: [flag('a', 0, [0, 3]), flag('b', 0, [3, 5]), flag('c', 1), flag('d', 2)] };
  const fields = [
    flag('a', 0, [4, 4]),
    flag('b', 0, [0, 4]),
    { ...flag('c', 1), scale: 2 },
    flag('e', 2),
    flag('f', 3),
  ];
  const made = new Uint8Array(10).fill(99);
  const misfits = recastRecords(Uint8Array.of(5 + 8 * 3, 10, 7, 70, 1 + 8 * 20, 4, 8, 80), made, {
    from,
    to: { recordLength: 5, fields, fallbacks: { f: 1 } },
    sources: { e: 'd' },
    undescribed: { from: 3, to: 4, size: 1 },
  });
  expect([[...made], Object.keys(misfits)]).toEqual([[5 * 16 + 3, 5, 7, 1, 70, 16 + 15, 2, 8, 1, 80], ['b']]);
});
