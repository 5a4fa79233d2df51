import { PointbinError } from '../../base/errors.ts';
import { AXES } from '../dimensions.ts';
import type { Decoder } from '../source.ts';
import { LineCounter } from './line-counter.ts';
import { Parser } from './parser.ts';
import type { TextPart } from './parts.ts';
import { readLine } from './read-line.ts';

export function createTextDecoder(): Decoder<TextPart> {
  const parser = new Parser();
  const counter = new LineCounter();

  function place({ name, bytes, line = 1, layout }: TextPart, at: number): string {
    const first = bytes instanceof Uint8Array ? line : counter.lineAt(bytes.path, bytes.offset, layout.encoding);
    return `${name}: line ${first + parser.countLines(at)}`;
  }

  return (part, { dimensions }) => {
    const { layout } = part;
    const fieldOf = (dimension: string): number => layout.fields.get(dimension) as number;
    // x, y and z are always read, so that every pass over a file finds the same lines broken.
    const fields = [...new Set([...AXES, ...dimensions].map(fieldOf))];
    const length = parser.load(part.bytes, layout.encoding);
    const columns = parser.start(layout, fields, parser.countLines(length) + 1);
    let broken: { count: number; reason: string } | undefined;

    let { at, row } = parser.parse(0, 0);
    while (at < length) {
      const { text, next } = parser.line(at);
      const result = readLine(text, fields, layout);
      if (Array.isArray(result)) {
        for (const [slot, value] of result.entries()) columns[slot][row] = value;
        row++;
      } else if (result) {
        broken ??= { count: 0, reason: `${place(part, at)}: ${result.problem}` };
        broken.count++;
        const remedy = `${result.remedy}, or pass over such lines with ${layout.isGrass ? '-i' : '`ignoreBroken`'}`;
        if (!layout.ignoreBroken) throw new PointbinError('BAD_DATA', `${broken.reason}; ${remedy}`);
      }
      ({ at, row } = parser.parse(next, row));
    }

    // Two dimensions can share a field, but not an array, which the caller may scale in place.
    const chosen = dimensions.map((dimension) => columns[fields.indexOf(fieldOf(dimension))]);
    const separate = chosen.map((column, index) => (chosen.indexOf(column) < index ? column.slice(0, row) : column));
    return { count: row, columns: separate, broken };
  };
}
