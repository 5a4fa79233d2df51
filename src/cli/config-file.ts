import { PointbinError } from '../base/errors.ts';
import type { Option, OptionTable } from '../base/options/table.ts';
import { isObject, parseJson, readTextFile } from '../base/text-file.ts';

export interface Config {
  readonly inputs?: string[];
  readonly options: Record<string, unknown>;
}

const STRING_OR_COMMENT = /"(?:[^"\\\n]|\\.)*"?|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g;
const STRING_OR_LAST_COMMA = /"(?:[^"\\\n]|\\.)*"?|,(?=\s*[\]}])/g;

/** Blanks the comments and trailing commas that people type, and leaves all else in its place. */
function asStrictJson(text: string): string {
  const blank = (match: string): string => (match.startsWith('"') ? match : match.replace(/./g, ' '));
  return text.replace(STRING_OR_COMMENT, blank).replace(STRING_OR_LAST_COMMA, blank);
}

/** A JSON value as it would be typed, so that a config file passes the same checks as a command line. */
function asTyped(value: unknown): string {
  if (Array.isArray(value)) return value.join(',');
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

function optionValue(spec: Option, value: unknown, place: string): unknown {
  const isFlag = spec.placeholder === undefined;
  if (isFlag !== (typeof value === 'boolean')) {
    const wanted = isFlag ? 'true or false' : 'a value';
    throw new PointbinError('BAD_OPTION', `${place} takes ${wanted}, not ${JSON.stringify(value)}`);
  }
  if (isFlag) return value;
  const parse = (item: unknown): unknown => spec.parse?.(asTyped(item), place) ?? asTyped(item);
  return spec.repeats ? [value].flat().map(parse) : parse(value);
}

/** Reads a JSON object of options, keyed in kebab-case or camelCase, with `input` for the inputs. Null unsets one. */
export function readConfig(path: string, table: OptionTable): Config {
  const json = parseJson(asStrictJson(readTextFile(path)), path);
  if (!isObject(json)) {
    throw new PointbinError('BAD_OPTION', `${path}: must hold an object of options, such as {"resolution": 1}`);
  }
  const byKey = new Map(Object.entries(table));
  byKey.delete('config');
  const { input, ...entries } = json;
  const options: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(entries)) {
    const key = name.replace(/-(\w)/g, (_, next: string) => next.toUpperCase());
    const spec = byKey.get(key);
    if (!spec) {
      const known = ['input', ...byKey.keys()].join(', ');
      throw new PointbinError('BAD_OPTION', `${path}: unknown key "${name}"; the keys are ${known}`);
    }
    options[key] = value === null ? undefined : optionValue(spec, value, `${path}: "${name}"`);
  }
  return { inputs: input ? [input].flat().map(String) : undefined, options };
}
