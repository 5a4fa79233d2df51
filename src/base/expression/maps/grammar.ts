// The language of r.mapcalc, whose names are maps and variables.
import { type Grammar, type Operator, ranked, type Term, TermParser } from '../parser.ts';
import { Tokens } from '../tokens.ts';
import type { ValueType } from './values.ts';

/** "@" is the number in a cell's label. The others are its colour: a grey, or one channel. */
export type MapModifier = '@' | '#' | 'y#' | 'i#' | 'r#' | 'g#' | 'b#';

export interface MapReference {
  /** An index into the script's maps. */
  readonly map: number;
  /** Rows to the south, columns to the east, levels up. */
  readonly offset: readonly [number, number, number];
  readonly modifier?: MapModifier;
}

export type MapLeaf = MapReference | { readonly value: number; readonly type: ValueType };

export interface MapScript {
  readonly text: string;
  /** What to call the text in a message. */
  readonly source: string;
  readonly terms: readonly Term<MapLeaf>[];
  /** The names of the maps that it reads. */
  readonly maps: readonly string[];
  /** The term of each map that it makes. */
  readonly outputs: ReadonlyMap<string, number>;
}

const NAME_CHARACTER = String.raw`[^\s!"#%&'()*+,\-/:;<=>?@[\\\]^{|}~]`;
const DIGITS = String.raw`0x[\da-f]+|\d+|(?:\d+\.\d*|\.\d+)(?:e[-+]?\d+)?f?|\d+e[-+]?\d+`;
const TOKEN = new RegExp(
  [
    `(?:${DIGITS})(?!${NAME_CHARACTER})|${NAME_CHARACTER}+`,
    String.raw`"[^"\n]*"|'[^'\n]*'|&&&?|\|\|\|?|>>>?|<<|[<>=!]=`,
    // A line's end ends a statement, unless a backslash or a loose end shows that it goes on.
    String.raw`\n(?<![-+*/%^<>=&|?:,(\\][ \t\r]*\n)(?![ \t]*\))|(?!\\[ \t\r]*\n)\S`,
  ].join('|'),
  'gi',
);
const NUMBER = new RegExp(`^(?:${DIGITS})$`, 'i');
const NAME = new RegExp(`^${NAME_CHARACTER}`);
const LARGEST_INTEGER = 2 ** 31 - 1;
/** Scripts that reclassify nest an if() for each class. */
const DEEPEST_NESTING = 300;

function conditional(parser: TermParser<MapLeaf>, test: number): number {
  const { tokens } = parser;
  const at = tokens.position;
  tokens.take();
  const then = tokens.nested(() => parser.expression());
  tokens.expect(':');
  return parser.call('if', [test, then, tokens.nested(() => parser.expression())], at);
}

/** Operators go by the names under which GRASS also has them as functions. */
const INFIX = new Map<string, Operator<MapLeaf>>([
  ['?', { rank: 1, call: conditional }],
  ...ranked(2, [
    { or: '||', or2: '|||' },
    { and: '&&', and2: '&&&' },
    { bitor: '|' },
    { bitand: '&' },
    { eq: '==', ne: '!=' },
    { gt: '>', ge: '>=', lt: '<', le: '<=' },
    { shiftl: '<<', shiftr: '>>', shiftru: '>>>' },
    { add: '+', sub: '-' },
    { mul: '*', div: '/', mod: '%' },
  ]),
  ['^', { rank: 11, call: 'pow', fromRight: true }],
]);
const PREFIX = new Map(ranked(12, [{ neg: '-', bitnot: '~', not: '!' }]));

function numberLeaf(tokens: Tokens): MapLeaf {
  const text = tokens.current;
  const value = Number(/^0x/i.test(text) ? text : text.replace(/f$/i, ''));
  const isBits = /^0x/i.test(text) && value < 2 ** 32;
  if (!/^(0x.*|\d+)$/i.test(text))
    return /f$/i.test(text) ? { value: Math.fround(value), type: 'float32' } : { value, type: 'float64' };
  if (value > LARGEST_INTEGER && !isBits) throw tokens.error(`this is too large for an integer; write ${value}.0`);
  return { value: value === LARGEST_INTEGER + 1 ? Number.NaN : value | 0, type: 'int32' };
}

function nameIn(token: string): string | undefined {
  if (/^["']..+/.test(token)) return token.slice(1, -1);
  return NAME.test(token) && !NUMBER.test(token) ? token : undefined;
}

function takeName(tokens: Tokens, expected: string): string {
  const name = nameIn(tokens.current);
  if (name === undefined) throw tokens.error(`expected ${expected}`);
  tokens.take();
  return name;
}

function takeModifier(tokens: Tokens): MapModifier | undefined {
  if (tokens.current === '@' || tokens.current === '#') return tokens.take() as MapModifier;
  return /^[rgbyi]$/.test(tokens.current) && tokens.next === '#'
    ? ((tokens.take() + tokens.take()) as MapModifier)
    : undefined;
}

function takeOffset(tokens: Tokens): MapReference['offset'] {
  const offset: [number, number, number] = [0, 0, 0];
  if (!tokens.accept('[')) return offset;
  let axis = 0;
  do {
    const sign = tokens.current === '-' ? -1 : 1;
    tokens.accept('-', '+');
    if (!/^\d{1,9}$/.test(tokens.current)) throw tokens.error('expected a whole number of cells, as in dem[-1,0]');
    offset[axis++] = sign * Number(tokens.take()) + 0;
  } while (axis < offset.length && tokens.accept(','));
  tokens.expect(']');
  return offset;
}

/** It remembers the maps and the variables of one script. */
class MapGrammar implements Grammar<MapLeaf> {
  readonly prefix = PREFIX;
  readonly infix = INFIX;
  readonly mostTerms = 100_000;
  readonly remedy = 'split the script';
  readonly maps = new Map<string, number>();
  readonly #variables = new Map<string, number>();

  whole(parser: TermParser<MapLeaf>): number {
    const { tokens } = parser;
    if (tokens.next !== '=') return parser.expression();
    const name = takeName(tokens, 'a name before "="');
    tokens.take();
    const term = tokens.nested(() => parser.whole());
    this.#variables.set(name, term);
    return term;
  }

  operand(parser: TermParser<MapLeaf>): number {
    const { tokens } = parser;
    const { current, position } = tokens;
    if (NUMBER.test(current)) {
      const leaf = numberLeaf(tokens);
      tokens.take();
      return parser.leaf(leaf, position);
    }
    const modifier = takeModifier(tokens);
    let name = takeName(tokens, modifier ? 'a map' : 'a map, a number or "("');
    if (name === current && tokens.current === '(') return parser.call(name, parser.arguments(), position);
    if (tokens.accept('@')) name += `@${takeName(tokens, 'a mapset')}`;
    const variable = this.#variables.get(name);
    if (variable !== undefined && (modifier || tokens.current === '['))
      throw tokens.error(
        `${name} is computed here, so it has no neighbours, labels or colours yet; store it first`,
        position,
      );
    if (variable !== undefined) return variable;
    if (!this.maps.has(name)) this.maps.set(name, this.maps.size);
    return parser.leaf({ map: this.maps.get(name) as number, offset: takeOffset(tokens), modifier }, position);
  }
}

/** Statements are `NAME = EXPRESSION` or `eval(...)`, with ";" or a line's end between them. */
export function parseMapScript(text: string, source: string): MapScript {
  const tokens = new Tokens(text, TOKEN, source, 'BAD_OPTION', DEEPEST_NESTING);
  const grammar = new MapGrammar();
  const parser = new TermParser(tokens, grammar);
  const outputs = new Map<string, number>();
  while (tokens.current) {
    if (tokens.accept(';', '\n')) continue;
    const name = tokens.next === '=' ? nameIn(tokens.current) : undefined;
    if (name === undefined && tokens.current !== 'eval') throw tokens.error('expected NAME = EXPRESSION');
    if (name !== undefined && outputs.has(name)) throw tokens.error(`${name} is made twice; give one another name`);
    const term = parser.whole();
    if (name !== undefined) outputs.set(name, term);
    if (tokens.current && !tokens.accept(';', '\n'))
      throw tokens.error(
        tokens.current === '=' ? 'expected an operator; "==" compares' : 'expected an operator, ";" or the end',
      );
  }
  if (outputs.size === 0) throw tokens.error('no map is made; expected NAME = EXPRESSION');
  return { text, source, terms: parser.terms, maps: [...grammar.maps.keys()], outputs };
}
