// Writes E57 files from the standard's rules, a bit at a time. The interop suite has PDAL read them.

function crc32c(bytes) {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0x82f63b78 : 0);
  }
  return ~crc;
}

const physical = (logical) => logical + 4 * Math.floor(logical / 1020);

/** Cuts logical bytes into pages with their checksums. */
export function paged(logical) {
  const pages = Buffer.alloc(1024 * Math.ceil(logical.length / 1020));
  for (let page = 0; page * 1024 < pages.length; page++) {
    logical.copy(pages, page * 1024, page * 1020, (page + 1) * 1020);
    pages.writeInt32BE(crc32c(pages.subarray(page * 1024, page * 1024 + 1020)), page * 1024 + 1020);
  }
  return pages;
}

/** A field is `values` with `precision`, or whole `values` with `minimum`, `maximum` and perhaps `scale` and `offset`. */
function streamOf({ values, precision, minimum, maximum }) {
  if (precision) return Buffer.from((precision === 'single' ? Float32Array : Float64Array).from(values).buffer);
  const bits = minimum === maximum ? 0 : (BigInt(maximum) - BigInt(minimum)).toString(2).length;
  const bytes = Buffer.alloc(8 * Math.ceil((values.length * bits) / 64));
  for (const [at, value] of values.entries()) {
    const digits = (BigInt(value) - BigInt(minimum)).toString(2);
    for (let bit = 0, place = at * bits; bit < digits.length; bit++, place++)
      if (digits.at(-1 - bit) === '1') bytes[place >> 3] |= 1 << (place & 7);
  }
  return bytes;
}

function packetOf(pieces) {
  const size = 6 + pieces.reduce((sum, piece) => sum + 2 + piece.length, 0);
  const padded = 4 * Math.ceil(size / 4);
  const header = Uint16Array.of(1, padded - 1, pieces.length, ...pieces.map((piece) => piece.length));
  return Buffer.concat([new Uint8Array(header.buffer), ...pieces], padded);
}

function packetsOf({ fields, packets = 1, isByField }) {
  const streams = Object.values(fields).map(streamOf);
  const share = (stream, at) =>
    stream.subarray(...[at, at + 1].map((end) => Math.floor((stream.length * end) / packets)));
  const inStep = Array.from({ length: packets }, (_, at) => streams.map((stream) => share(stream, at)));
  const only = (index) => inStep.map((pieces) => pieces.map((piece, at) => (at === index ? piece : Buffer.alloc(0))));
  return Buffer.concat((isByField ? streams.flatMap((_, index) => only(index)) : inStep).map(packetOf));
}

const structure = (name, content) => `<${name} type="Structure">${content}</${name}>`;
const floats = (name, values) =>
  structure(
    name,
    Object.entries(values)
      .map(([key, value]) => `<${key} type="Float">${value}</${key}>`)
      .join(''),
  );

function fieldXml([name, { values: _, ...attributes }]) {
  const type = attributes.precision ? 'Float' : attributes.scale ? 'ScaledInteger' : 'Integer';
  const rest = Object.entries(attributes).map(([key, value]) => ` ${key}="${value}"`);
  return `<${name} type="${type}"${rest.join('')}>${attributes.minimum ?? 0}</${name}>`;
}

function scanXml({ fields, rotation, translation, intensityLimits, count }, offset) {
  const prototype = structure('prototype', Object.entries(fields).map(fieldXml).join(''));
  const records = count ?? Object.values(fields)[0].values.length;
  return structure(
    'vectorChild',
    `<guid type="String"><![CDATA[{${offset}}]]></guid>
    ${rotation ? structure('pose', floats('rotation', rotation) + floats('translation', translation)) : ''}
    ${intensityLimits ? floats('intensityLimits', { intensityMinimum: intensityLimits[0], intensityMaximum: intensityLimits[1] }) : ''}
    <points type="CompressedVector" fileOffset="${physical(offset)}" recordCount="${records}">${prototype}
    <codecs type="Vector" allowHeterogeneousChildren="1"/></points>`,
  );
}

/** The file without its checksums. */
export function logicalE57(scans, crs = '') {
  const sections = [];
  const descriptions = [];
  let offset = 48;
  for (const scan of scans) {
    const packets = packetsOf(scan);
    const header = BigUint64Array.from([1, 32 + packets.length, physical(offset + 32), 0], BigInt);
    sections.push(new Uint8Array(header.buffer), packets);
    descriptions.push(scanXml(scan, offset));
    offset += 32 + packets.length;
  }
  const xml = Buffer.from(`<?xml version="1.0" encoding="UTF-8"?>
<e57Root type="Structure" xmlns="http://www.astm.org/COMMIT/E57/2010-e57-v1.0" xmlns:nor="http://www.libe57.org/E57_NOR_surface_normals.txt">
<formatName type="String"><![CDATA[ASTM E57 3D Imaging Data File]]></formatName><guid type="String"><![CDATA[{0}]]></guid>
<versionMajor type="Integer">1</versionMajor><versionMinor type="Integer"/>
<coordinateMetadata type="String"><![CDATA[${crs}]]></coordinateMetadata>
<data3D type="Vector" allowHeterogeneousChildren="1">${descriptions.join('')}</data3D></e57Root>`);
  const size = 1024 * Math.ceil((offset + xml.length) / 1020);
  const header = BigUint64Array.from([1, size, physical(offset), xml.length, 1024], BigInt);
  return Buffer.concat([Buffer.from('ASTM-E57'), new Uint8Array(header.buffer), ...sections, xml]);
}

export const e57File = (scans, crs) => paged(logicalE57(scans, crs));

export const doubles = (...values) => ({ precision: 'double', values });
export const wholes = (minimum, maximum, values, more) => ({ minimum, maximum, values, ...more });
