// The WHERE clause of SQL, over the attributes of a feature. It also takes the ==, &&, || and ! of `where`.
// As in SQL, a test of a missing value is neither true nor false.
import { Tokens } from '../../base/expression/tokens.ts';
import type { Attributes } from './layer.ts';

type Value = string | number | null;
type Operand = (properties: Attributes) => Value;
type Test = (properties: Attributes) => boolean | null;

const TOKEN = /'(?:[^']|'')*'|"[^"]*"|-?[\d.]+(?:e[-+]?\d+)?|[\p{L}_][\p{L}\w]*|[<>!=]=|<>|&&|\|\||\S/giu;

/** The results of `compare` that satisfy each operator. */
const ORDERS: Readonly<Record<string, readonly number[]>> = {
  '=': [0],
  '==': [0],
  '<>': [-1, 1],
  '!=': [-1, 1],
  '<': [-1],
  '<=': [-1, 0],
  '>': [1],
  '>=': [0, 1],
};

/** `Number` takes blank text for 0. */
function isNumber(value: Value): boolean {
  return String(value).trim() !== '' && !Number.isNaN(Number(value));
}

function compare(left: Operand, operator: string, right: Operand): Test {
  return (properties) => {
    const pair = [left(properties), right(properties)];
    if (pair.includes(null)) return null;
    const isNumeric = pair.some((value) => typeof value === 'number') && pair.every(isNumber);
    const [a, b] = isNumeric ? pair.map(Number) : pair.map(String);
    return ORDERS[operator].includes(Number(a > b) - Number(a < b));
  };
}

/** OR if `decisive` is true, AND if it is false. */
function combine(tests: readonly Test[], decisive: boolean): Test {
  return (properties) => {
    const results = tests.map((test) => test(properties));
    if (results.includes(decisive)) return decisive;
    return results.includes(null) ? null : !decisive;
  };
}

function not(test: Test): Test {
  return (properties) => {
    const result = test(properties);
    return result === null ? null : !result;
  };
}

function like(text: Operand, pattern: Operand): Test {
  const translate = (sign: string): string => ({ '%': '.*', _: '.' })[sign] ?? `\\${sign}`;
  return (properties) => {
    const [value, wanted] = [text(properties), pattern(properties)];
    if (value === null || wanted === null) return null;
    return new RegExp(`^${String(wanted).replace(/[\W_]/g, translate)}$`, 'is').test(String(value));
  };
}

/** Compiles `text`, which may name the given columns in any case. `option` is what to call it. */
export function attributeTest(
  text: string,
  columns: readonly string[],
  option: string,
): (properties: Attributes) => boolean {
  const tokens = new Tokens(text, TOKEN, option, 'BAD_OPTION');

  /** As in SQLite, double quotes hold text where they name no column; but not at the start of a test. */
  function operand(isFirst = false): Operand {
    const token = tokens.current;
    const column = columns.find((name) => name.toLowerCase() === token.replace(/^"(.*)"$/, '$1').toLowerCase());
    const isText = /^'.*'$/s.test(token) || (/^".*"$/s.test(token) && column === undefined && !isFirst);
    const truth = ['false', 'true'].indexOf(token.toLowerCase());
    const number = truth >= 0 ? truth : Number(token || Number.NaN);
    const literal = isText ? token.slice(1, -1).replaceAll("''", "'") : number;
    if (column === undefined && Number.isNaN(literal)) {
      throw tokens.error(`expected a number, 'text' or one of the columns ${columns.join(', ')}`);
    }
    tokens.take();
    if (column === undefined || !Number.isNaN(literal)) return () => literal;
    return ({ [column]: value = null }) => (typeof value === 'boolean' ? Number(value) : (value as Value));
  }

  function membership(left: Operand): Test {
    if (tokens.accept('like')) return like(left, operand());
    if (tokens.accept('in'))
      return combine(
        tokens.list(() => compare(left, '=', operand())),
        true,
      );
    if (!tokens.accept('between')) throw tokens.error('expected a comparison, LIKE, IN, BETWEEN or IS NULL');
    const low = operand();
    tokens.expect('and');
    return combine([compare(left, '>=', low), compare(left, '<=', operand())], false);
  }

  function term(): Test {
    if (tokens.accept('not', '!')) return not(tokens.nested(term));
    if (tokens.accept('(')) {
      const inner = tokens.nested(either);
      tokens.expect(')');
      return inner;
    }
    const left = operand(true);
    if (Object.hasOwn(ORDERS, tokens.current)) return compare(left, tokens.take(), operand());
    if (!tokens.accept('is')) return tokens.accept('not') ? not(membership(left)) : membership(left);
    const isNegated = tokens.accept('not');
    tokens.expect('null');
    return (properties) => (left(properties) === null) !== isNegated;
  }

  function chain(word: 'and' | 'or', sign: string, part: () => Test): Test {
    const tests = [part()];
    while (tokens.accept(word, sign)) tests.push(part());
    return combine(tests, word === 'or');
  }

  function either(): Test {
    return chain('or', '||', () => chain('and', '&&', term));
  }

  const test = either();
  if (tokens.current) throw tokens.error('expected AND, OR or the end');
  return (properties) => test(properties) === true;
}
