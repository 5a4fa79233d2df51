// The one parser of expressions. A grammar gives it the operators and operands of a language.
import { formatCount } from '../format.ts';
import type { Tokens } from './tokens.ts';

/** A part of an expression. An operator is a call. */
export interface Term<Leaf> {
  /** Where it starts in the text, or where its operator does. */
  readonly at: number;
  /** A number, a name, or whatever else the language has that takes no arguments. */
  readonly leaf?: Leaf;
  readonly call?: string;
  /** Earlier terms, by their index. One term may serve several. */
  readonly args: readonly number[];
}

export interface Operator<Leaf> {
  /** The higher, the tighter it binds. */
  readonly rank: number;
  /** The function that it stands for; or what reads the rest of it, with the cursor still on it. */
  readonly call: string | ((parser: Parser<Leaf>, left: number) => number);
  /** `a ^ b ^ c` is `a ^ (b ^ c)`. */
  readonly fromRight?: boolean;
}

export interface Grammar<Leaf> {
  /** By spelling, in lower case. */
  readonly prefix: ReadonlyMap<string, { readonly rank: number; readonly call: string }>;
  readonly infix: ReadonlyMap<string, Operator<Leaf>>;
  /** Reads what is neither an operator nor in parentheses. */
  operand(parser: Parser<Leaf>): number;
  /** Reads what may stand in parentheses or as an argument. Default: an expression. */
  whole?(parser: Parser<Leaf>): number;
  readonly mostTerms: number;
  /** What to do about more. */
  readonly remedy: string;
}

/** Precedence climbing. Its methods return the index of a term, so that nothing after it has to recurse. */
export class Parser<Leaf> {
  readonly tokens: Tokens;
  readonly terms: Term<Leaf>[] = [];
  readonly #grammar: Grammar<Leaf>;

  constructor(tokens: Tokens, grammar: Grammar<Leaf>) {
    this.tokens = tokens;
    this.#grammar = grammar;
  }

  /** Stops at an operator that binds less tightly than `least`. */
  expression(least = 0): number {
    const { tokens } = this;
    let left = this.#operand(least);
    for (;;) {
      const operator = this.#grammar.infix.get(tokens.current.toLowerCase());
      if (!operator || operator.rank < least) return left;
      const { call, rank, fromRight } = operator;
      if (typeof call !== 'string') {
        left = call(this, left);
        continue;
      }
      const at = tokens.position;
      tokens.take();
      const right = fromRight ? tokens.nested(() => this.expression(rank)) : this.expression(rank + 1);
      left = this.call(call, [left, right], at);
    }
  }

  whole(): number {
    return this.#grammar.whole?.(this) ?? this.expression();
  }

  /** Reads `(a, b, ...)`, which may be empty. */
  arguments(): number[] {
    const { tokens } = this;
    if (tokens.next !== ')') return tokens.list(() => this.whole());
    tokens.expect('(');
    tokens.expect(')');
    return [];
  }

  leaf(leaf: Leaf, at: number): number {
    return this.#add({ at, leaf, args: [] });
  }

  call(call: string, args: readonly number[], at: number): number {
    return this.#add({ at, call, args });
  }

  #operand(least: number): number {
    const { tokens } = this;
    const at = tokens.position;
    const prefix = this.#grammar.prefix.get(tokens.current.toLowerCase());
    if (prefix && prefix.rank >= least) {
      tokens.take();
      return this.call(prefix.call, [tokens.nested(() => this.expression(prefix.rank))], at);
    }
    if (/^["'`]$/.test(tokens.current)) throw tokens.error('this quote is never closed');
    if (!tokens.accept('(')) return this.#grammar.operand(this);
    const inner = tokens.nested(() => this.whole());
    tokens.expect(')');
    return inner;
  }

  #add(term: Term<Leaf>): number {
    const { mostTerms, remedy } = this.#grammar;
    if (this.terms.length < mostTerms) return this.terms.push(term) - 1;
    throw this.tokens.error(`has over ${formatCount(mostTerms)} terms; ${remedy}`);
  }
}

/** A table of operators from the loosest down: for each rank, the spellings of each function. */
export function ranked(
  firstRank: number,
  ranks: readonly Readonly<Record<string, string>>[],
): [spelling: string, operator: { rank: number; call: string }][] {
  return ranks.flatMap((calls, step) =>
    Object.entries(calls).flatMap(([call, spellings]) =>
      spellings
        .split(' ')
        .map((spelling): [string, { rank: number; call: string }] => [spelling, { rank: firstRank + step, call }]),
    ),
  );
}
