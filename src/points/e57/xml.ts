// The XML of E57 is elements, attributes and text. No DTD is read, so no entity can expand or fetch anything.
import { damagedE57 } from './pages.ts';

export interface E57Element {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: E57Element[];
  text: string;
}

const DEEPEST = 64;
const MOST_ELEMENTS = 2 ** 20;
const ENTITIES: Readonly<Record<string, string>> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
const TAG = /<(\/?)([^\s<>/!?]+)((?:\s+[^\s<>=]+\s*=\s*(?:"[^"<]*"|'[^'<]*'))*)\s*(\/?)>/y;
const ATTRIBUTE = /([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
/** What opens and closes the pieces that are not tags. */
const OTHERS = [
  ['<![CDATA[', ']]>'],
  ['<!--', '-->'],
  ['<?', '?>'],
];

function unescaped(text: string): string {
  return text.replace(/&(lt|gt|amp|quot|apos);/g, (_, name) => ENTITIES[name]);
}

export function xmlChild(element: E57Element | undefined, name: string): E57Element | undefined {
  return element?.children.find((child) => child.name === name);
}

export function parseXml(xml: string, file: string): E57Element {
  const open: E57Element[] = [{ name: '', attributes: new Map(), children: [], text: '' }];
  const damaged = (at: number): Error => damagedE57(file, `its XML section is damaged at character ${at}`);
  for (let at = 0, elements = 0; open.length > 1 || open[0].children.length === 0; ) {
    const parent = open[open.length - 1];
    const start = xml.indexOf('<', at);
    if (start < 0) throw damaged(xml.length);
    if (parent.children.length === 0) parent.text += unescaped(xml.slice(at, start));
    const [opening, closing] = OTHERS.find(([mark]) => xml.startsWith(mark, start)) ?? [];
    if (opening) {
      const end = xml.indexOf(closing, start + opening.length);
      if (end < 0) throw damaged(start);
      if (closing === ']]>') parent.text += xml.slice(start + opening.length, end);
      at = end + closing.length;
      continue;
    }
    TAG.lastIndex = start;
    const [, isEnd, name, attributes, isEmpty] = TAG.exec(xml) ?? [];
    if (!name || (isEnd && name !== parent.name) || open.length > DEEPEST || ++elements > MOST_ELEMENTS)
      throw damaged(start);
    at = TAG.lastIndex;
    if (isEnd) open.pop();
    else {
      const pairs = [...attributes.matchAll(ATTRIBUTE)].map(
        ([, key, double, single]) => [key, double ?? single] as const,
      );
      const element = { name, attributes: new Map(pairs), children: [], text: '' };
      parent.children.push(element);
      if (!isEmpty) open.push(element);
    }
  }
  return open[0].children[0];
}
