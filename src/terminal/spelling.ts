// The library's messages name options as a program gives them: `ignoreBroken`, `memory: 512`. Commands respell them.
import { shellWord } from '../base/shell.ts';

/** An option, and perhaps a value for it, as a command takes them. */
export type Spelling = (option: string, value?: string) => string;

/** Text in double quotes is the user's own, and stays as it is. */
const QUOTED_OR_OPTION = /"[^"]*"|`([a-z][A-Za-z\d]*)(?:: ([^`]+))?`/g;

export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]|\d+/g, (start) => `-${start.toLowerCase()}`)}`;
}

export const AS_FLAG: Spelling = (option, value) =>
  flagOf(option) + (value === undefined ? '' : ` ${shellWord(value)}`);

export function respell(message: string, spelling: Spelling): string {
  return message.replace(QUOTED_OR_OPTION, (match, option?: string, literal?: string) =>
    option ? spelling(option, literal && asTyped(literal)) : match,
  );
}

function asTyped(literal: string): string {
  return literal.startsWith('[') ? literal.replace(/[[\]' ]/g, '') : literal.replace(/^'(.*)'$/, '$1');
}
