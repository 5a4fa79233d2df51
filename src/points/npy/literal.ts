import { Tokens } from '../../base/expression/tokens.ts';

/** A Python value. Tuples and lists are both arrays. */
export type Literal = string | number | boolean | Literal[] | Map<Literal, Literal>;

const TOKEN = /[ub]?('(\\.|[^'\\])*'|"(\\.|[^"\\])*")|\w+|\S/g;
const ESCAPE = /\\(?:x([\da-f]{2})|u([\da-f]{4})|U(00(?:0[\da-f]|10)[\da-f]{4})|.)/g;

function unquote(token: string): string {
  return token.slice(token.search(/['"]/) + 1, -1).replace(ESCAPE, (whole, byte, short, long) => {
    const code = byte ?? short ?? long;
    return code ? String.fromCodePoint(Number.parseInt(code, 16)) : whole[1];
  });
}

/** Parses the part of Python that a .npy header uses. */
export function parseLiteral(text: string, name: string): Literal {
  const tokens = new Tokens(text, TOKEN, `${name}: the NumPy header is damaged`, 'BAD_DATA');

  function items<T>(close: string, item: () => T): T[] {
    const all: T[] = [];
    while (!tokens.accept(close)) {
      all.push(tokens.nested(item));
      if (tokens.current !== close) tokens.expect(',');
    }
    return all;
  }

  function entry(): [Literal, Literal] {
    const key = value();
    tokens.expect(':');
    return [key, value()];
  }

  function value(): Literal {
    if (tokens.accept('{')) return new Map(items('}', entry));
    if (tokens.accept('[')) return items(']', value);
    if (tokens.accept('(')) return items(')', value);
    if (tokens.accept('true')) return true;
    if (tokens.accept('false')) return false;
    // Python 2 ends a long integer with L.
    if (/^\d+L?$/.test(tokens.current)) return Number.parseInt(tokens.take(), 10);
    if (/^[ub]?['"]./.test(tokens.current)) return unquote(tokens.take());
    throw tokens.error('expected a value');
  }

  return value();
}
