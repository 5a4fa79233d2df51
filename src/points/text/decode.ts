import { PointbinError } from '../../base/errors.ts';
import { AXES } from '../dimensions.ts';
import type { Decoder } from '../source.ts';
import { isComment } from './fields.ts';
import type { Layout } from './layout.ts';
import { LineCounter } from './line-counter.ts';
import { Parser } from './parser.ts';
import type { TextPart } from './parts.ts';
import { joinRow, type Row } from './quotes.ts';
import { type Fault, readLine } from './read-line.ts';

const STRAY_QUOTE: Fault = {
  problem: 'a quote opens here and takes in the next lines, which look like points',
  remedy: 'close or remove it',
};

export function createTextDecoder(): Decoder<TextPart> {
  const parser = new Parser();
  const counter = new LineCounter();

  function place({ name, bytes, line = 1, layout }: TextPart, at: number): string {
    const first = bytes instanceof Uint8Array ? line : counter.lineAt(bytes.path, bytes.offset, layout.encoding);
    return `${name}: line ${first + parser.countLines(at)}`;
  }

  function rowAt(at: number, length: number, layout: Layout): Omit<Row, 'joined'> & { next: number } {
    const first = parser.line(at);
    if (layout.literal !== undefined || !first.text.includes('"') || isComment(first.text)) return first;
    let last = first;
    const nextLine = (): string | undefined => {
      if (last.next >= length) return undefined;
      last = parser.line(last.next);
      return last.text;
    };
    const row = joinRow(first.text, nextLine, layout.separators);
    return { ...row, next: row.joined > 0 ? last.next : first.next };
  }

  return (part, { dimensions }) => {
    const { layout } = part;
    const fieldOf = (dimension: string): number => layout.fields.get(dimension) as number;
    // x, y and z are always read, so that every pass over a file finds the same lines broken.
    const fields = [...new Set([...AXES, ...dimensions].map(fieldOf))];
    const length = parser.load(part.bytes, layout.encoding);
    const columns = parser.start(layout, fields, parser.countLines(length) + 1);
    let broken: { count: number; reason: string } | undefined;

    const parse = (at: number, row: number): { at: number; row: number } =>
      layout.isIrregular ? { at, row } : parser.parse(at, row);

    let { at, row } = parse(0, 0);
    while (at < length) {
      const { text, next, isDoubtful } = rowAt(at, length, layout);
      const result = isDoubtful ? STRAY_QUOTE : readLine(text, fields, layout);
      if (Array.isArray(result)) {
        for (const [slot, value] of result.entries()) columns[slot][row] = value;
        row++;
      } else if (result) {
        broken ??= { count: 0, reason: `${place(part, at)}: ${result.problem}` };
        broken.count++;
        const remedy = `${result.remedy}, or pass over such lines with ${layout.isGrass ? '-i' : '`ignoreBroken`'}`;
        if (!layout.ignoreBroken) throw new PointbinError('BAD_DATA', `${broken.reason}; ${remedy}`);
      }
      ({ at, row } = parse(next, row));
    }

    // Two dimensions can share a field, but not an array, which the caller may scale in place.
    const chosen = dimensions.map((dimension) => columns[fields.indexOf(fieldOf(dimension))]);
    const separate = chosen.map((column, index) => (chosen.indexOf(column) < index ? column.slice(0, row) : column));
    return { count: row, columns: separate, broken };
  };
}
