// The dBASE table that holds a shapefile's attributes.
import { dataViewOf } from '../../base/bytes/byte-source.ts';
import type { Attributes } from './layer.ts';

const DESCRIPTOR_BYTES = 32;
const END_OF_FIELDS = 0x0d;
const DELETED = 0x2a;

/** By the header's language byte, which speaks when there is no .cpg file. */
const LANGUAGES: Readonly<Record<number, string>> = {
  19: '932',
  38: '866',
  77: '936',
  78: '949',
  79: '950',
  101: '866',
  200: '1250',
  201: '1251',
  202: '1254',
  203: '1253',
  204: '1257',
};
const CODE_PAGES: Readonly<Record<string, string>> = {
  866: 'ibm866',
  932: 'sjis',
  936: 'gbk',
  949: 'euc-kr',
  950: 'big5',
};

/** A row for each record; null for one that is deleted. */
export function readDbf(bytes: Uint8Array, codePage: string | undefined): (Attributes | null)[] {
  const view = dataViewOf(bytes);
  const [count, start, length] = [view.getUint32(4, true), view.getUint16(8, true), view.getUint16(10, true)];
  if (length === 0 || start + count * length > bytes.length) throw new Error('its .dbf is cut short');
  const decode = decoderFor(codePage?.trim() || LANGUAGES[bytes[29]]);
  const text = (at: number, size: number): string =>
    decode(bytes.subarray(at, at + size))
      .replace(/\0.*/s, '')
      .trim();
  const fields: { name: string; type: string; offset: number; size: number }[] = [];
  for (let at = DESCRIPTOR_BYTES, offset = 1; at + DESCRIPTOR_BYTES <= start && bytes[at] !== END_OF_FIELDS; ) {
    const size = bytes[at + 16];
    if (size === 0 || offset + size > length) throw new Error('the fields of its .dbf do not fit the records');
    fields.push({ name: text(at, 11), type: String.fromCharCode(bytes[at + 11]), offset, size });
    offset += size;
    at += DESCRIPTOR_BYTES;
  }
  return Array.from({ length: count }, (_, row) => {
    const at = start + row * length;
    if (bytes[at] === DELETED) return null;
    return Object.fromEntries(
      fields.map(({ name, type, offset, size }) => [name, typed(text(at + offset, size), type)]),
    );
  });
}

function typed(text: string, type: string): unknown {
  if (text === '') return null;
  if (type === 'L') return text === '?' ? null : /[ty]/i.test(text);
  if (type === 'D') return /^0+$/.test(text) ? null : text.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3');
  if (type !== 'N' && type !== 'F') return text;
  // An identifier can have more digits than a double.
  if (/^\d+$/.test(text) && !Number.isSafeInteger(Number(text))) return text;
  return Number.isFinite(Number(text)) ? Number(text) : null;
}

/** Text of no known code page is UTF-8 if it can be, and else Windows-1252. */
function decoderFor(codePage = ''): (bytes: Uint8Array) => string {
  const page = codePage.replace(/^(ansi|oem|cp)\s*/i, '');
  const label = CODE_PAGES[page] ?? page.replace(/^125\d$/, 'windows-$&').replace(/^8859-?(\d+)$/, 'iso-8859-$1');
  try {
    const decoder = new TextDecoder(label);
    return (bytes) => decoder.decode(bytes);
  } catch {
    const [utf8, western] = [new TextDecoder(), new TextDecoder('windows-1252')];
    return (bytes) => {
      const text = utf8.decode(bytes);
      return text.includes('\ufffd') ? western.decode(bytes) : text;
    };
  }
}
