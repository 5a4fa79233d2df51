import { type ByteSource, sizedSource } from '../base/bytes/byte-source.ts';
import { Cache } from '../base/cache.ts';
import { MEGABYTE } from '../base/format.ts';

const PAGE = 2 ** 15;
const KEPT = 4 * MEGABYTE;

/** Serves small reads from whole pages, so that the fields of a TIFF, or its strips of a row each, share requests. */
export function pagedSource(source: ByteSource): ByteSource {
  const pages = new Cache<number, Promise<Uint8Array>>(KEPT);

  function pageAt(start: number): Promise<Uint8Array> {
    let page = pages.get(start);
    if (!page) {
      page = source.read(start, PAGE);
      pages.add(start, page, PAGE);
      page.catch(() => pages.remove(start));
    }
    return page;
  }

  async function read(offset: number, length: number): Promise<Uint8Array> {
    if (length >= PAGE) return source.read(offset, length);
    const within = offset % PAGE;
    const starts = within + length > PAGE ? [offset - within, offset - within + PAGE] : [offset - within];
    const [first, second] = await Promise.all(starts.map(pageAt));
    const bytes = new Uint8Array(length);
    bytes.set(first.subarray(within, within + length));
    if (second) bytes.set(second.subarray(0, within + length - PAGE), PAGE - within);
    return bytes;
  }

  return { ...source, read: sizedSource(source.name, source.size as number, read).read };
}
