// The XML of GDAL's metadata tag: a flat list of named items, each for the whole file or for one sample.
import { escapeXml, unescapeXml, xmlElements } from '../xml.ts';

export interface MetadataItem {
  readonly name: string;
  readonly value: string;
  readonly sample?: number;
  /** Set on what GDAL takes for a property of the band: "description", "scale", "offset". */
  readonly role?: string;
}

export function encodeMetadata(items: readonly MetadataItem[]): string {
  const lines = items.map(({ name, value, sample, role }) => {
    const attributes = `${sample === undefined ? '' : ` sample="${sample}"`}${role ? ` role="${role}"` : ''}`;
    // GDAL escapes a value twice, and unescapes it twice.
    return `  <Item name="${escapeXml(name)}"${attributes}>${escapeXml(escapeXml(value))}</Item>\n`;
  });
  return `<GDALMetadata>\n${lines.join('')}</GDALMetadata>`;
}

/** The items of the default domain. */
export function decodeMetadata(xml: string): MetadataItem[] {
  const items: MetadataItem[] = [];
  for (const { attribute, body } of xmlElements(xml, 'Item')) {
    const [name, sample, role, domain] = ['name', 'sample', 'role', 'domain'].map(attribute);
    if (!name || domain) continue;
    const value = unescapeXml(unescapeXml(body));
    items.push({ name, value, sample: sample === undefined ? undefined : Number(sample), role });
  }
  return items;
}
