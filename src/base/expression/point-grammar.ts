// The language of `where` and `set`, whose names are the dimensions of points.
import { type Grammar, type Operator, type Parser, ranked } from './parser.ts';

/** A dimension, a number, or the list after `in`. */
export type PointLeaf = string | number | readonly number[];

// A number takes any letters that follow it, so that "2x" is refused whole.
export const POINT_TOKEN =
  /[\d.]+(?:[eE][+-]\d)?\w*|[a-zA-Z_\u00c0-\uffff][\w\u00c0-\uffff]*|"[^"]*"|'[^']*'|`[^`]*`|===?|!==?|<[=>]|>=|&&|\|\||\S/g;
const NAME = /^[a-zA-Z_\u00c0-\uffff]/;
const QUOTED_NAME = /^["'`]./s;
const KEYWORD = /^(?:and|or|not|in|true|false)$/i;

/** Looser than a comparison, so that `!class == 2` means what it seems to. */
const NEGATION = 3;
const COMPARISON = 4;
const SIGN = 7;
const COMPARISONS = new Map(
  ranked(COMPARISON, [{ eq: '== = ===', ne: '!= <> !==', lt: '<', le: '<=', gt: '>', ge: '>=' }]),
);

/** The dimension that a token names, if it names one. */
export function dimensionIn(token: string): string | undefined {
  if (QUOTED_NAME.test(token)) return token.slice(1, -1);
  return NAME.test(token) && !KEYWORD.test(token) ? token : undefined;
}

function number({ tokens }: Parser<PointLeaf>, expected: string): number {
  if (/^[\d.]/.test(tokens.current) && !Number.isNaN(Number(tokens.current))) return Number(tokens.take());
  throw tokens.error(`expected ${expected}`);
}

function operand(parser: Parser<PointLeaf>): number {
  const { tokens } = parser;
  const { current, position } = tokens;
  if (tokens.accept('true', 'false')) return parser.leaf(Number(/^t/i.test(current)), position);
  const name = dimensionIn(current);
  if (name === undefined) return parser.leaf(number(parser, 'a dimension, a number or "("'), position);
  tokens.take();
  if (tokens.current !== '(' || name !== current) return parser.leaf(name, position);
  return parser.call(`${name}()`, parser.arguments(), position);
}

/** What a list and a comparison in a row would mean is anyone's guess. */
function endComparison({ tokens }: Parser<PointLeaf>): void {
  if (INFIX.get(tokens.current.toLowerCase())?.rank === COMPARISON) throw tokens.error('expected && or ||');
}

/** `a < b < c` is `a < b && b < c`. */
function comparisons(parser: Parser<PointLeaf>, first: number): number {
  const { tokens } = parser;
  let all: number | undefined;
  for (let left = first, next = COMPARISONS.get(tokens.current); next; next = COMPARISONS.get(tokens.current)) {
    const at = tokens.position;
    tokens.take();
    const right = parser.expression(COMPARISON + 1);
    const test = parser.call(next.call, [left, right], at);
    [all, left] = [all === undefined ? test : parser.call('and', [all, test], at), right];
  }
  endComparison(parser);
  return all as number;
}

function membership(parser: Parser<PointLeaf>, left: number): number {
  const { tokens } = parser;
  const at = tokens.position;
  const isNegated = tokens.accept('not');
  tokens.expect('in');
  const list = tokens.list(() => (tokens.accept('-') ? -1 : 1) * number(parser, 'a number'));
  const test = parser.call('in', [left, parser.leaf(list, at)], at);
  if ((INFIX.get(tokens.current.toLowerCase())?.rank ?? 0) >= COMPARISON) throw tokens.error('expected && or ||');
  return isNegated ? parser.call('not', [test], at) : test;
}

const INFIX = new Map<string, Operator<PointLeaf>>([
  ...ranked(1, [{ or: '|| or' }, { and: '&& and' }]),
  ...[...COMPARISONS.keys()].map((spelling) => [spelling, { rank: COMPARISON, call: comparisons }] as const),
  ...['in', 'not'].map((spelling) => [spelling, { rank: COMPARISON, call: membership }] as const),
  ...ranked(COMPARISON + 1, [
    { add: '+', subtract: '-' },
    { multiply: '*', divide: '/', remainder: '%' },
  ]),
]);

/** An operator's call is its kernel; that of a function is its name and "()". */
export const POINT_GRAMMAR: Grammar<PointLeaf> = {
  prefix: new Map([...ranked(NEGATION, [{ not: '! not' }]), ...ranked(SIGN, [{ negate: '-', plus: '+' }])]),
  infix: INFIX,
  operand,
  mostTerms: 20_000,
  remedy: 'list values with "in (1, 2, 3)"',
};
