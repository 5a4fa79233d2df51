// A row group can be larger than memory, so it is cut by its pages, whose headers say how many rows each has.
import type { ColumnMetaData, CompressionCodec, PageHeader, RowGroup } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { type ByteSource, dataViewOf, type PartBytes, partBytes } from '../../base/bytes/byte-source.ts';
import { PointbinError } from '../../base/errors.ts';
import { formatCount, MEGABYTE } from '../../base/format.ts';
import type { Part } from '../source.ts';
import type { ParquetColumn } from './columns.ts';

export interface ParquetPage {
  /** Of its data, after the header. */
  readonly offset: number;
  readonly header: PageHeader;
  readonly bytes: PartBytes;
  /** Its first row in the row group, and how many it has. */
  readonly first: number;
  readonly rows: number;
}

export interface ColumnPages {
  readonly column: ParquetColumn;
  /** Three for a geometry. */
  readonly dimensions: readonly string[];
  readonly codec: CompressionCodec;
  readonly dictionary?: ParquetPage;
  readonly pages: readonly ParquetPage[];
}

export interface ParquetPart extends Part {
  /** Tells this opening of a file from any other. */
  readonly file: number;
  readonly first: number;
  readonly count: number;
  readonly columns: readonly ColumnPages[];
}

export type NamedColumn = Pick<ColumnPages, 'column' | 'dimensions'>;

const LARGEST_PAGE = 256 * MEGABYTE;
const MOST_ROWS_IN_PAGE = 2 ** 24;
const MOST_ROWS_IN_PART = 2 ** 17;
const MOST_VALUES_IN_PART = 2 ** 21;
/** A header is a few dozen bytes, unless it has the least and greatest of long values. */
const HEADER_SIZES = [256, 2 ** 16];

async function readHeader(
  source: ByteSource,
  offset: number,
  [size, ...larger] = HEADER_SIZES,
): Promise<[PageHeader, number]> {
  const reader = { view: dataViewOf(await source.read(offset, size)), offset: 0 };
  try {
    const { data_page_header: first, data_page_header_v2: second, ...header } = parquetHeader(reader);
    const bare = <T>(details: T): T => details && { ...details, statistics: undefined };
    return [{ ...header, data_page_header: bare(first), data_page_header_v2: bare(second) }, offset + reader.offset];
  } catch (error) {
    if (larger.length === 0) throw error;
    return readHeader(source, offset, larger);
  }
}

async function* pagesOf(source: ByteSource, chunk: ColumnMetaData): AsyncGenerator<ParquetPage> {
  const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  const end = Math.min(start + Number(chunk.total_compressed_size), source.size as number);
  for (let next = start, first = 0; next < end; ) {
    const [header, offset] = await readHeader(source, next);
    const { compressed_page_size: stored, uncompressed_page_size: size } = header;
    const rows =
      (header.data_page_header ?? header.data_page_header_v2 ?? header.dictionary_page_header)?.num_values ?? 0;
    if (
      ![stored, size, rows].every((value) => Number.isInteger(value) && value >= 0) ||
      offset + stored > (source.size as number)
    )
      throw new RangeError(`no page at byte ${next}`);
    if (Math.max(size, stored) > LARGEST_PAGE || rows > MOST_ROWS_IN_PAGE) {
      const problem = `a page has ${formatCount(rows)} values in ${formatCount(size)} bytes, and the limits are 2^24 and 256 MB`;
      throw new PointbinError('LIMIT', `${source.name}: byte ${next}: ${problem}; write the file with smaller pages`);
    }
    if (header.type !== 'INDEX_PAGE')
      yield { offset, header, first, rows, bytes: await partBytes(source, offset, stored) };
    if (header.type !== 'DICTIONARY_PAGE') first += rows;
    next = offset + stored;
  }
}

/** One column of a row group, handed out by rows. */
class PageQueue {
  readonly #all: AsyncGenerator<ParquetPage>;
  #dictionary: ParquetPage | undefined;
  #pages: ParquetPage[] = [];
  /** The rows in the pages that have been found. */
  end = 0;

  constructor(source: ByteSource, chunk: ColumnMetaData) {
    this.#all = pagesOf(source, chunk);
  }

  /** The last end of a page among the rows from `first` to `last`. */
  async reach(first: number, last: number): Promise<number> {
    this.#pages = this.#pages.filter((page) => page.first + page.rows > first);
    while (this.end < last) {
      const { value: page } = await this.#all.next();
      if (!page) throw new RangeError(`a column ends after ${formatCount(this.end)} rows`);
      if (page.header.type === 'DICTIONARY_PAGE') this.#dictionary = page;
      else if (page.rows > 0) this.end = page.first + this.#pages[this.#pages.push(page) - 1].rows;
    }
    return this.end === last ? last : this.#pages[this.#pages.length - 1].first;
  }

  before(last: number): Pick<ColumnPages, 'dictionary' | 'pages'> {
    return { dictionary: this.#dictionary, pages: this.#pages.filter((page) => page.first < last) };
  }
}

export async function* groupParts(
  source: ByteSource,
  group: RowGroup,
  columns: readonly NamedColumn[],
): AsyncGenerator<Pick<ParquetPart, 'first' | 'count' | 'columns'>> {
  const chunks = columns.map(({ column }) => group.columns[column.index].meta_data as ColumnMetaData);
  const queues = chunks.map((chunk) => new PageQueue(source, chunk));
  const total = Number(group.num_rows);
  const most = Math.min(MOST_ROWS_IN_PART, Math.ceil(MOST_VALUES_IN_PART / columns.length));
  const leader = columns.findIndex(({ dimensions }) => dimensions.includes('x'));
  for (let first = 0; first < total; ) {
    const limit = Math.min(first + most, total);
    const ends = await Promise.all(queues.map((queue) => queue.reach(first, limit)));
    // A page that two parts share is decoded twice, so a part ends where a page of x does.
    const last = limit < total && ends[leader] > first ? ends[leader] : limit;
    const pages = columns.map((named, at) => ({ ...named, codec: chunks[at].codec, ...queues[at].before(last) }));
    yield { first, count: last - first, columns: pages };
    first = last;
  }
  if (queues.some(({ end }) => end > total)) throw new RangeError('a column has more rows than its row group');
}
