import type { GrassOption, GrassSyntax } from './syntax.ts';

const WIDTH = 100;

type Row = readonly [name: string, description: string];

const SWITCH_ROWS: readonly Row[] = [
  ['--overwrite', 'replace an output that exists (also --o, or GRASS_OVERWRITE=1)'],
  ['--quiet', 'no progress and no summary (also --q)'],
  ['--verbose', 'show the stack of an error (also --v)'],
  ['--help', 'show this help'],
];

function table(rows: readonly Row[]): string {
  const indent = Math.max(...rows.map(([name]) => name.length)) + 4;
  const fitting = new RegExp(`\\S.{0,${WIDTH - indent - 1}}(?= |$)|\\S+`, 'g');
  const wrap = (text: string): string => (text.match(fitting) ?? []).join(`\n${' '.repeat(indent)}`);
  return rows.map(([name, description]) => `  ${name}`.padEnd(indent) + wrap(description)).join('\n');
}

function describe({ description, parse, default: fallback, required }: GrassOption): string {
  const notes = [parse?.allowed, fallback && `default ${fallback}`, required && 'required'].filter(Boolean);
  return notes.length > 0 ? `${description} (${notes.join('; ')})` : description;
}

export function grassHelp({ name, description, flags, options, examples }: GrassSyntax): string {
  const letters = Object.keys(flags).join('');
  const required = Object.keys(options).filter((key) => options[key].required);
  const usage = [name, letters && `[-${letters}]`, ...required.map((key) => `${key}=VALUE`), '[key=value...]'];
  return `Usage: ${usage.filter(Boolean).join(' ')}

${description}

Options (a key may be shortened, or given as --key VALUE):
${table(Object.entries(options).map(([key, option]) => [`${key}=`, describe(option)]))}

Flags:
${table([...Object.entries(flags).map(([letter, text]): Row => [`-${letter}`, text]), ...SWITCH_ROWS])}

Examples:
  ${examples.join('\n  ')}
`;
}
