import { PointbinError } from '../errors.ts';
import { formatCount } from '../format.ts';
import type { BinaryOperator, UnaryOperator } from './operators.ts';
import { Tokens } from './tokens.ts';

/** A parsed test, as steps in postfix order. */
export interface Where {
  readonly dimensions: readonly string[];
  readonly steps: readonly Step[];
}

export type Step =
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'dimension'; readonly index: number }
  | { readonly kind: 'unary'; readonly operator: UnaryOperator }
  | { readonly kind: 'binary'; readonly operator: BinaryOperator }
  | { readonly kind: 'in'; readonly values: readonly number[] };

export function parseWhere(text: string): Where {
  if (typeof text !== 'string') throw new PointbinError('BAD_OPTION', 'where must be text, such as "class == 2"');
  return new Parser(new Tokens(text, TOKEN, '`where`', 'BAD_OPTION')).parse();
}

const MOST_STEPS = 10_000;

// A number takes any letters that follow it, so that "2x" is refused whole.
const TOKEN =
  /[\d.]+(?:[eE][+-]\d)?\w*|[a-zA-Z_\u00c0-\uffff][\w\u00c0-\uffff]*|"[^"]*"|'[^']*'|`[^`]*`|===?|!==?|<[=>]|>=|&&|\|\||\S/g;
const NAME = /^[a-zA-Z_\u00c0-\uffff]/;
const QUOTED_NAME = /^["'`]./;
const KEYWORD = /^(?:and|or|not|in)$/i;
const FUNCTIONS: readonly UnaryOperator[] = ['abs', 'floor', 'sqrt', 'isnan'];

type Spellings = Partial<Record<BinaryOperator, string[]>>;
const OR: Spellings = { '||': ['||', 'or'] };
const AND: Spellings = { '&&': ['&&', 'and'] };
const SUM: Spellings = { '+': ['+'], '-': ['-'] };
const PRODUCT: Spellings = { '*': ['*'], '/': ['/'], '%': ['%'] };
const COMPARISON: Spellings = {
  '==': ['==', '=', '==='],
  '!=': ['!=', '<>', '!=='],
  '<': ['<'],
  '<=': ['<='],
  '>': ['>'],
  '>=': ['>='],
};

/** Recursive descent, with a method for each level of precedence from the loosest down. */
class Parser {
  readonly #tokens: Tokens;
  readonly #dimensions: string[] = [];
  readonly #steps: Step[] = [];

  constructor(tokens: Tokens) {
    this.#tokens = tokens;
  }

  parse(): Where {
    this.#test();
    if (this.#tokens.current) throw this.#tokens.error('expected an operator such as &&, || or ==');
    return { dimensions: this.#dimensions, steps: this.#steps };
  }

  #test(): void {
    this.#chain(OR, () => this.#chain(AND, () => this.#negation()));
  }

  /** Looser than a comparison, so that `!class == 2` means what it seems to. */
  #negation(): void {
    if (this.#tokens.accept('!', 'not')) this.#unary('!', () => this.#negation());
    else this.#comparison();
  }

  /** `a < b < c` is `a < b && b < c`. */
  #comparison(): void {
    this.#sum();
    if (this.#membership()) return;
    let middle: Step[] = [];
    for (let operator = this.#operator(COMPARISON); operator; operator = this.#operator(COMPARISON)) {
      this.#emit(...middle);
      const start = this.#steps.length;
      this.#sum();
      const right = this.#steps.slice(start);
      this.#emit({ kind: 'binary', operator });
      if (middle.length > 0) this.#emit({ kind: 'binary', operator: '&&' });
      middle = right;
    }
  }

  #membership(): boolean {
    const tokens = this.#tokens;
    const negated = tokens.accept('not');
    if (negated) tokens.expect('in');
    else if (!tokens.accept('in')) return false;
    this.#emit({ kind: 'in', values: tokens.list(() => (tokens.accept('-') ? -1 : 1) * this.#number('a number')) });
    if (negated) this.#emit({ kind: 'unary', operator: '!' });
    return true;
  }

  #sum(): void {
    this.#chain(SUM, () => this.#chain(PRODUCT, () => this.#operand()));
  }

  #operand(): void {
    const tokens = this.#tokens;
    if (tokens.accept('-')) this.#unary('-', () => this.#operand());
    else if (tokens.accept('+')) tokens.nested(() => this.#operand());
    else if (tokens.current === '(') this.#group();
    else if (tokens.accept('true')) this.#emit({ kind: 'number', value: 1 });
    else if (tokens.accept('false')) this.#emit({ kind: 'number', value: 0 });
    else if (QUOTED_NAME.test(tokens.current)) this.#dimension(tokens.take().slice(1, -1));
    else if (NAME.test(tokens.current) && !KEYWORD.test(tokens.current)) this.#named(tokens.take());
    else this.#emit({ kind: 'number', value: this.#number('a dimension, a number or "("') });
  }

  #group(): void {
    this.#tokens.expect('(');
    this.#tokens.nested(() => this.#test());
    this.#tokens.expect(')');
  }

  #named(name: string): void {
    const operator = FUNCTIONS.find((known) => known === name.toLowerCase());
    if (this.#tokens.current !== '(') this.#dimension(name);
    else if (operator) this.#unary(operator, () => this.#group());
    else throw this.#tokens.error(`there is no function "${name}"; there are ${FUNCTIONS.join(', ')}`);
  }

  #dimension(name: string): void {
    if (!this.#dimensions.includes(name)) this.#dimensions.push(name);
    this.#emit({ kind: 'dimension', index: this.#dimensions.indexOf(name) });
  }

  #number(expected: string): number {
    const { current } = this.#tokens;
    if (/^["'`]$/.test(current)) throw this.#tokens.error('this quote is never closed');
    if (!/^[\d.]/.test(current) || Number.isNaN(Number(current))) throw this.#tokens.error(`expected ${expected}`);
    return Number(this.#tokens.take());
  }

  #unary(operator: UnaryOperator, operand: () => void): void {
    this.#tokens.nested(operand);
    this.#emit({ kind: 'unary', operator });
  }

  #chain(spellings: Spellings, operand: () => void): void {
    operand();
    for (let operator = this.#operator(spellings); operator; operator = this.#operator(spellings)) {
      operand();
      this.#emit({ kind: 'binary', operator });
    }
  }

  #operator(spellings: Spellings): BinaryOperator | undefined {
    return Object.entries(spellings).find(([, any]) => this.#tokens.accept(...any))?.[0] as BinaryOperator | undefined;
  }

  #emit(...steps: Step[]): void {
    if (this.#steps.push(...steps) <= MOST_STEPS) return;
    throw this.#tokens.error(`has over ${formatCount(MOST_STEPS)} terms; list values with "in (1, 2, 3)"`);
  }
}
