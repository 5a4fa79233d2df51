// The XML of GDAL's metadata tag: a flat list of named items, each for the whole file or for one sample.
import { escapeXml, unescapeXml, withoutElements, type XmlElement, xmlElements } from '../xml.ts';

export interface MetadataItem {
  readonly name: string;
  readonly value: string;
  readonly sample?: number;
  /** Set on what GDAL takes for a property of the band: "description", "scale", "offset". */
  readonly role?: string;
}

/** `before` is the XML of more items. */
export function encodeMetadata(items: readonly MetadataItem[], before = ''): string {
  const lines = items.map(({ name, value, sample, role }) => {
    const attributes = `${sample === undefined ? '' : ` sample="${sample}"`}${role ? ` role="${role}"` : ''}`;
    // GDAL escapes a value twice, and unescapes it twice.
    return `  <Item name="${escapeXml(name)}"${attributes}>${escapeXml(escapeXml(value))}</Item>\n`;
  });
  return `<GDALMetadata>\n${before}${lines.join('')}</GDALMetadata>`;
}

/** Only an item of the default domain counts. */
function itemOf({ attribute, body }: XmlElement): MetadataItem[] {
  const [name, sample, role, domain] = ['name', 'sample', 'role', 'domain'].map(attribute);
  if (!name || domain) return [];
  return [
    { name, value: unescapeXml(unescapeXml(body)), sample: sample === undefined ? undefined : Number(sample), role },
  ];
}

export function decodeMetadata(xml: string): MetadataItem[] {
  return xmlElements(xml, 'Item').flatMap(itemOf);
}

/** The other items stay as they are written. */
export function replaceItems(
  xml: string,
  isReplaced: (item: MetadataItem) => boolean,
  items: readonly MetadataItem[],
): string {
  const all = xmlElements(xml, 'GDALMetadata')[0]?.body ?? '';
  const kept = withoutElements(all, 'Item', (element) => itemOf(element).some(isReplaced)).trim();
  return encodeMetadata(items, kept && `  ${kept}\n`);
}
