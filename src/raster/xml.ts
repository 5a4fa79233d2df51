// As much of XML as GDAL's metadata needs: no element lies within another of its own name.

export interface XmlElement {
  /** What is between its tags, as it is written. */
  readonly body: string;
  attribute(name: string): string | undefined;
}

const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const ESCAPES = new Map(Object.entries(ENTITIES).map(([name, character]) => [character, `&${name};`]));

export function escapeXml(text: string): string {
  // XML cannot hold other control characters, even as entities.
  return text.replace(/[&<>"]/g, (character) => ESCAPES.get(character) as string).replace(/[^\P{Cc}\t\n]/gu, ' ');
}

export function unescapeXml(text: string): string {
  return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(\d{1,6})|#x([\da-fA-F]{1,5}));/g, (_, name, decimal, hex) =>
    name ? ENTITIES[name] : String.fromCodePoint(decimal ? Number(decimal) : Number.parseInt(hex, 16)),
  );
}

/** The elements of a name, at any depth. One that is not closed ends the list. */
export function xmlElements(xml: string, name: string): XmlElement[] {
  const elements: XmlElement[] = [];
  const opening = new RegExp(`<${name}(?=[\\s/>])([^<>]*)>`, 'g');
  for (let match = opening.exec(xml); match; match = opening.exec(xml)) {
    const [, attributes] = match;
    const end = attributes.endsWith('/') ? opening.lastIndex : xml.indexOf(`</${name}`, opening.lastIndex);
    if (end < 0) break;
    elements.push({
      body: xml.slice(opening.lastIndex, end),
      attribute(key) {
        const quoted = attributes.match(new RegExp(`\\s${key}\\s*=\\s*("[^"]*"|'[^']*')`))?.[1];
        return quoted && unescapeXml(quoted.slice(1, -1));
      },
    });
    opening.lastIndex = end;
  }
  return elements;
}

/** The text of the first element of a name, unless it is blank. */
export function xmlText(xml: string, name: string): string | undefined {
  return unescapeXml(xmlElements(xml, name)[0]?.body.trim() ?? '') || undefined;
}
