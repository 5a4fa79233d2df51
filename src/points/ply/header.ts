import type { ByteSource } from '../../base/bytes/byte-source.ts';
import { decodeLine } from '../../base/encoding.ts';
import { PointbinError } from '../../base/errors.ts';
import { MEGABYTE } from '../../base/format.ts';
import type { FieldType } from '../records/layout.ts';
import { excerpt } from '../text/read-line.ts';
import { PLY_FORMATS, type PlyFormat } from './options.ts';

export interface PlyProperty {
  readonly name: string;
  readonly type: FieldType;
  /** Of a list: the type of its length. */
  readonly lengthType?: FieldType;
}

export interface PlyElement {
  readonly name: string;
  readonly count: number;
  readonly properties: PlyProperty[];
}

export interface PlyHeader {
  readonly format: PlyFormat;
  readonly elements: readonly PlyElement[];
  readonly comments: readonly string[];
  /** Where the data starts, and the number of that line. */
  readonly offset: number;
  readonly number: number;
}

/** The names of the specification. Our own names for the types are PLY's too. */
export const PLY_TYPES: Readonly<Partial<Record<FieldType, string>>> = {
  int8: 'char',
  uint8: 'uchar',
  int16: 'short',
  uint16: 'ushort',
  int32: 'int',
  uint32: 'uint',
  float32: 'float',
  float64: 'double',
};
const TYPES = new Map([
  ...Object.entries(PLY_TYPES).flatMap(([type, name]) => [[name, type] as const, [type, type] as const]),
  ...['int64', 'uint64', 'float16'].map((type) => [type, type] as const),
]) as Map<string, FieldType>;
const MOST_PROPERTIES = 4096;
/** In a binary file the first byte of data may be an LF, so the header's own line end says what ends its last line. */
const HEADER = /^(?:\xef\xbb\xbf)?ply[ \t]*(\r*\n|\r).*?[\r\n][ \t]*end_header[ \t]*(?:\1|\r?\n|$)/is;

async function headerText(bytes: ByteSource): Promise<string> {
  for (const length of [4096, MEGABYTE]) {
    const head = await bytes.read(0, length);
    const [text] = HEADER.exec(Buffer.from(head).toString('latin1')) ?? [];
    if (text && text.length < length) return text;
  }
  const problem = 'the PLY header has no "end_header" within 1 MB';
  throw new PointbinError('BAD_DATA', `${bytes.name}: ${problem}; fetch or export the file again`);
}

function parseProperty([type, ...rest]: readonly string[]): PlyProperty | undefined {
  const [lengthName, typeName, words] = type === 'list' ? [rest[0], rest[1], rest.slice(2)] : [undefined, type, rest];
  const property = { name: words.join(' '), type: TYPES.get(typeName), lengthType: TYPES.get(lengthName ?? '') };
  const isValid =
    words.length > 0 && property.type && (type !== 'list' || /int(8|16|32)/.test(property.lengthType ?? ''));
  return isValid ? (property as PlyProperty) : undefined;
}

export async function readPlyHeader(bytes: ByteSource): Promise<PlyHeader> {
  const text = await headerText(bytes);
  const lines = decodeLine(Buffer.from(text, 'latin1'), 'utf-8')
    .trimEnd()
    .split(/\r*\n|\r/);
  const elements: PlyElement[] = [];
  const comments: string[] = [];
  let format: PlyFormat | undefined;

  function accept(line: string): boolean {
    const [keyword, ...words] = line.trim().split(/\s+/);
    if (keyword === 'format') {
      format = PLY_FORMATS.find((name) => name === words[0]);
      return format !== undefined;
    }
    if (keyword === 'element') {
      elements.push({ name: words[0], count: Number(words[1]), properties: [] });
      return /^\d{1,15}$/.test(words[1]);
    }
    if (keyword === 'property') {
      const property = parseProperty(words);
      return property !== undefined && (elements.at(-1)?.properties.push(property) ?? Infinity) <= MOST_PROPERTIES;
    }
    // Some writers leave a remark without "comment" above the elements.
    comments.push(words.join(' '));
    return elements.length === 0 || /^(comment|obj_info|)$/.test(keyword);
  }

  const wrong = lines.findIndex((line, at) => at > 0 && at < lines.length - 1 && !accept(line));
  if (wrong >= 0 || !format) {
    const problem =
      wrong >= 0
        ? `line ${wrong + 1}: ${excerpt(lines[wrong])} is not valid in a PLY header`
        : 'the PLY header names no format';
    throw new PointbinError('BAD_DATA', `${bytes.name}: ${problem}; correct it, or export the file again`);
  }
  return { format, elements, comments, offset: text.length, number: lines.length + 1 };
}
