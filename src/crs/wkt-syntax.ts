// The syntax that WKT 1 and 2 share: KEYWORD["text", 1.5, WORD, KEYWORD[...]].
import { badCrs } from './definition.ts';

export interface WktNode {
  /** In upper case. */
  readonly keyword: string;
  readonly values: (string | number)[];
  readonly children: WktNode[];
}

/** Real definitions nest eight deep. */
const MOST_DEPTH = 32;
const TOKEN = /\s*(?:"([^"]*(?:""[^"]*)*)"|([a-z_]\w*)\s*[[(]|([^\s,"[\]()]+)|([\])])|,)/giy;

/**
 * Brackets that a writer left open are closed. Whatever follows the first node is left aside, but for the vertical
 * system that Esri puts there, which becomes its child.
 */
export function parseWkt(text: string): WktNode {
  const open: WktNode[] = [];
  let root: WktNode | undefined;
  for (const { 0: token, 1: quoted, 2: keyword, 3: bare, 4: close, index } of text.matchAll(TOKEN)) {
    const parent = open.at(-1);
    if (keyword) {
      const node: WktNode = { keyword: keyword.toUpperCase(), values: [], children: [] };
      root ??= node;
      parent?.children.push(node);
      if (open.push(node) > MOST_DEPTH) throw badCrs('the WKT nests too deeply');
    } else if (!parent) break;
    else if (quoted !== undefined) parent.values.push(quoted.replaceAll('""', '"'));
    else if (bare) parent.values.push(Number.isFinite(Number(bare)) ? Number(bare) : bare);
    else if (close && open.at(-1) !== root) open.pop();
    else if (close && !/^\s*,?\s*VERTCS/i.test(text.slice(index + token.length, index + 200))) break;
  }
  if (!root) throw badCrs('it is not WKT');
  return root;
}

export function childOf(node: WktNode | undefined, ...keywords: string[]): WktNode | undefined {
  return node?.children.find(({ keyword }) => keywords.includes(keyword));
}

export function childrenOf(node: WktNode | undefined, ...keywords: string[]): WktNode[] {
  return node?.children.filter(({ keyword }) => keywords.includes(keyword)) ?? [];
}

export function wktNode(keyword: string, name: string, ...rest: (string | number | undefined)[]): string {
  const quoted = `"${name.replace(/["\p{Cc}]/gu, ' ')}"`;
  return `${keyword}[${[quoted, ...rest.filter((item) => item !== undefined)].join()}]`;
}

export function numberAt(node: WktNode | undefined, at: number): number | undefined {
  const value = node?.values[at];
  return typeof value === 'number' ? value : undefined;
}

export function nameOfNode(node: WktNode | undefined): string | undefined {
  return node?.values.length ? `${node.values[0]}` : undefined;
}
