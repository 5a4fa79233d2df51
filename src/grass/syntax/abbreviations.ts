import { PointbinError } from '../../base/errors.ts';

/** Whether `typed` is a prefix of the first word and then of any later ones, in order, with or without underscores. */
function shortens(typed: string, [word, ...later]: readonly string[]): boolean {
  for (let length = 1; length <= word.length && typed[length - 1] === word[length - 1]; length++) {
    if (length === typed.length) return true;
    const rest = typed.slice(length).replace(/^_/, '');
    if (later.some((_, skipped) => shortens(rest, later.slice(skipped)))) return true;
  }
  return false;
}

/**
 * The one of `names` that `typed` stands for in GRASS: `vc` and `valcol` are `value_column`. Undefined if there is none,
 * and an error if there are several. `context` leads the message.
 */
export function expandName(typed: string, names: readonly string[], context: string): string | undefined {
  if (names.includes(typed)) return typed;
  const matches = names.filter((name) => shortens(typed, name.split('_')));
  const stem = matches.find((name) => matches.every((other) => other.startsWith(name)));
  if (stem !== undefined || matches.length === 0) return stem;
  throw new PointbinError('BAD_OPTION', `${context} is ambiguous; spell out one of ${matches.join(', ')}`);
}
