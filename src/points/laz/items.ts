// LAZ describes a record as a list of items, each coded as one or more fields.
import { Kind } from './assembly/kind.ts';

export interface Item {
  readonly type: number;
  readonly size: number;
  readonly version: number;
}

/** Some bytes of a record, and how they are coded. In a layered chunk each field is a layer. */
export interface CodedField {
  readonly kind: Kind;
  readonly offset: number;
  readonly size: number;
}

interface ItemType {
  readonly type: number;
  /** Absent for extra bytes, which are whatever is left of the record. */
  readonly size?: number;
  /** The usual one first. */
  readonly versions: readonly number[];
  /** With offsets from the start of the item. */
  fields(item: Item): readonly CodedField[];
}

const field = (kind: Kind, offset: number, size: number): CodedField => ({ kind, offset, size });

function oneField(kind: Kind, kindOfVersion1 = kind): ItemType['fields'] {
  return ({ size, version }) => [field(version === 1 ? kindOfVersion1 : kind, 0, size)];
}

function extraBytes({ size, version }: Item): CodedField[] {
  if (version === 1) return [field(Kind.ExtraBytesV1, 0, size)];
  return Array.from({ length: size }, (_, offset) => field(Kind.ExtraByte, offset, 1));
}

const POINT14_LAYERS = [
  field(Kind.XY, 0, 8),
  field(Kind.Z, 8, 4),
  field(Kind.Classification, 16, 1),
  field(Kind.Flags, 15, 1),
  field(Kind.Intensity, 12, 2),
  field(Kind.ScanAngle, 18, 2),
  field(Kind.UserData, 17, 1),
  field(Kind.Source, 20, 2),
  field(Kind.Time, 22, 8),
];
const RGBNIR14_LAYERS = [field(Kind.Colour, 0, 6), field(Kind.Infrared, 6, 2)];

const BYTE: ItemType = { type: 0, versions: [2, 1], fields: extraBytes };
const POINT10: ItemType = { type: 6, size: 20, versions: [2, 1], fields: oneField(Kind.Point10, Kind.Point10V1) };
const GPSTIME11: ItemType = { type: 7, size: 8, versions: [2, 1], fields: oneField(Kind.GpsTime, Kind.GpsTimeV1) };
const RGB12: ItemType = { type: 8, size: 6, versions: [2, 1], fields: oneField(Kind.Colour, Kind.ColourV1) };
const WAVEPACKET13: ItemType = { type: 9, size: 29, versions: [1, 2], fields: oneField(Kind.WavePacket) };
const POINT14: ItemType = { type: 10, size: 30, versions: [3, 4], fields: () => POINT14_LAYERS };
const RGB14: ItemType = { type: 11, size: 6, versions: [3, 4], fields: oneField(Kind.Colour) };
const RGBNIR14: ItemType = { type: 12, size: 8, versions: [3, 4], fields: () => RGBNIR14_LAYERS };
const WAVEPACKET14: ItemType = { type: 13, size: 29, versions: [3, 4], fields: oneField(Kind.WavePacket) };
const BYTE14: ItemType = { type: 14, versions: [3, 4], fields: extraBytes };

/** The items of each point format. */
const FORMATS: readonly (readonly ItemType[])[] = [
  [POINT10, BYTE],
  [POINT10, GPSTIME11, BYTE],
  [POINT10, RGB12, BYTE],
  [POINT10, GPSTIME11, RGB12, BYTE],
  [POINT10, GPSTIME11, WAVEPACKET13, BYTE],
  [POINT10, GPSTIME11, RGB12, WAVEPACKET13, BYTE],
  [POINT14, BYTE14],
  [POINT14, RGB14, BYTE14],
  [POINT14, RGBNIR14, BYTE14],
  [POINT14, WAVEPACKET14, BYTE14],
  [POINT14, RGBNIR14, WAVEPACKET14, BYTE14],
];

const TYPES = new Map(FORMATS.flat().map((itemType) => [itemType.type, itemType]));

/** The items that records of this shape have, in their usual versions. */
export function itemsOf(pointFormat: number, recordLength: number): Item[] {
  const types = FORMATS[pointFormat];
  const extra = types.reduce((left, { size = 0 }) => left - size, recordLength);
  const items = types.map(({ type, size = extra, versions }) => ({ type, size, version: versions[0] }));
  return items.filter(({ size }) => size > 0);
}

export function hasKnownVersion({ type, version }: Item): boolean {
  return TYPES.get(type)?.versions.includes(version) ?? false;
}

export function fieldsOf(items: readonly Item[]): CodedField[] {
  let end = 0;
  return items.flatMap((item) => {
    const start = end;
    end += item.size;
    const fields = (TYPES.get(item.type) as ItemType).fields(item);
    return fields.map(({ kind, offset, size }) => field(kind, start + offset, size));
  });
}

export function bytesOfField(record: Uint8Array, { offset, size }: CodedField): Uint8Array {
  return record.subarray(offset, offset + size);
}
