// PROJ's GeoTIFF grids: an image for each subgrid, whose bands GDAL's metadata names.
import { statSync } from 'node:fs';
import { GeoTIFF, type GeoTIFFImage } from 'geotiff';
import { PointbinError } from '../../base/errors.ts';
import { damagedGrid, type GridFile, gridBytes, NodeLattice, type Nodes, type Quantity } from './lattice.ts';
import { type BlockCoding, decodeGridBlock } from './tiff-blocks.ts';

type Slice = Record<'offset' | 'length', number>;
type Items = Readonly<Record<string, unknown>>;

const QUANTITIES: ReadonlyMap<unknown, Quantity> = new Map([
  ['latitude_offset', 'north'],
  ['longitude_offset', 'east'],
  ['geoid_undulation', 'up'],
  ['vertical_offset', 'up'],
  ['hydroid_height', 'up'],
  ['ellipsoidal_height_offset', 'up'],
  ['x_translation', 'x'],
  ['y_translation', 'y'],
  ['z_translation', 'z'],
]);
/** In degrees or metres. */
const UNIT_SIZES: ReadonlyMap<unknown, number> = new Map([
  ['arc-second', 1 / 3600],
  ['degree', 1],
  ['radian', 180 / Math.PI],
  ['metre', 1],
  ['US survey foot', 1200 / 3937],
]);
const DEFLATE = [8, 32946];
const TYPES = /^(Int|Uint)(16|32)$|^Float(32|64)$/;
const MOST_IMAGES = 10_000;
/** The library asks for this much where it does not know how much it needs. */
const READ_AHEAD = 4096;

function unreadable(path: string, what: string): PointbinError {
  return new PointbinError('CRS', `${path}: a grid ${what} is not read; use PROJ's own copy of it`);
}

async function codingOf(path: string, image: GeoTIFFImage): Promise<BlockCoding> {
  const tags = image.fileDirectory;
  const compression = tags.getValue('Compression') ?? 1;
  const type = `${['Uint', 'Int', 'Float'][image.getSampleFormat() - 1]}${image.getBitsPerSample()}`;
  if (compression !== 1 && !DEFLATE.includes(compression)) throw unreadable(path, `with compression ${compression}`);
  if (!TYPES.test(type)) throw unreadable(path, `of type ${type}`);
  return {
    isDeflated: compression !== 1,
    predictor: compression === 1 ? 1 : ((await tags.loadValue('Predictor')) ?? 1),
    little: image.littleEndian,
    type: type as BlockCoding['type'],
    cols: image.getTileWidth(),
    samples: image.planarConfiguration === 2 ? 1 : image.getSamplesPerPixel(),
  };
}

function nodesOf(image: GeoTIFFImage): Omit<Nodes, 'readBlock'> {
  const [[x, y], [colStep, rowStep]] = [image.getOrigin(), image.getResolution()];
  const inward = image.getGeoKeys()?.GTRasterTypeGeoKey === 2 ? 0 : 0.5;
  const [cols, rows, blockCols, blockRows] = [
    image.getWidth(),
    image.getHeight(),
    image.getTileWidth(),
    image.getTileHeight(),
  ];
  return {
    west: x + inward * colStep,
    firstRow: y + inward * rowStep,
    colStep,
    rowStep,
    cols,
    rows,
    blockCols,
    blockRows,
  };
}

/** Later images may leave out what the first one says. */
async function addImage(grid: GridFile, path: string, image: GeoTIFFImage, first: GeoTIFFImage): Promise<void> {
  const itemsOf = async (band: number | null): Promise<Items> => {
    const [usual, own] = [await first.getGDALMetadata(band), await image.getGDALMetadata(band)];
    return own?.DESCRIPTION ? own : { ...usual, SCALE: undefined, OFFSET: undefined, ...own };
  };
  const [coding, nodes, bands] = [await codingOf(path, image), nodesOf(image), image.getSamplesPerPixel()];
  const isBiquadratic = (await itemsOf(null)).interpolation_method === 'biquadratic';
  const [offsets, lengths] = await Promise.all(
    (image.isTiled ? (['TileOffsets', 'TileByteCounts'] as const) : (['StripOffsets', 'StripByteCounts'] as const)).map(
      async (tag) => (await image.fileDirectory.loadValue(tag)) ?? [],
    ),
  );
  const [across, down] = [Math.ceil(nodes.cols / nodes.blockCols), Math.ceil(nodes.rows / nodes.blockRows)];
  const gap = image.getGDALNoData();
  for (let band = 0; band < bands; band++) {
    const { DESCRIPTION, UNITTYPE, SCALE = 1, OFFSET = 0, positive_value } = await itemsOf(band);
    const quantity = DESCRIPTION
      ? QUANTITIES.get(DESCRIPTION)
      : (bands === 1 ? ['up' as const] : (['north', 'east'] as const))[band];
    if (!quantity) continue;
    const unit = UNIT_SIZES.get(UNITTYPE ?? (quantity === 'north' || quantity === 'east' ? 'arc-second' : 'metre'));
    if (!unit) throw unreadable(path, `in the unit "${UNITTYPE}"`);
    const [scale, offset] = [SCALE, OFFSET].map((value) => Number(value) * (positive_value === 'west' ? -unit : unit));
    const isPlanar = coding.samples === 1;
    const readBlock = (col: number, row: number): Float64Array => {
      const index = ((isPlanar ? band * down : 0) + row) * across + col;
      const stored = gridBytes(path, Number(offsets[index]), Number(lengths[index]));
      const rows = Math.min(nodes.blockRows, nodes.rows - row * nodes.blockRows);
      const isGap = (value: number): boolean => gap !== null && (value === gap || value === Math.fround(gap));
      return decodeGridBlock(path, stored, coding, rows, isPlanar ? 0 : band).map((value) =>
        isGap(value) ? Number.NaN : value * scale + offset,
      );
    };
    grid[quantity] ??= [];
    grid[quantity].push(new NodeLattice(path, { ...nodes, isBiquadratic, readBlock }));
  }
}

/** The library's own source makes up any number of zeros beyond the end, so a lying count would take gigabytes. */
function sourceOf(path: string): Parameters<typeof GeoTIFF.fromSource>[0] {
  const { size } = statSync(path);
  const fetchSlice = async ({ offset, length }: Slice): Promise<Slice & { data: ArrayBuffer }> => {
    const stored = gridBytes(path, offset, length > READ_AHEAD ? length : Math.min(length, size - offset));
    const data = new Uint8Array(length);
    data.set(stored);
    return { offset, length, data: data.buffer };
  };
  return {
    fileSize: size,
    fetchSlice,
    fetch: (slices) => Promise.all(slices.map(async (slice) => (await fetchSlice(slice)).data)),
    close: async () => undefined,
  };
}

export async function readTiffGrid(path: string): Promise<GridFile> {
  const grid: GridFile = {};
  try {
    const file = await GeoTIFF.fromSource(sourceOf(path));
    const first = await file.getImage(0);
    for (let [at, image] = [0, first]; ; image = await file.getImage(++at)) {
      const isOverview = (image.fileDirectory.getValue('NewSubfileType') ?? 0) & 1;
      if (!isOverview) await addImage(grid, path, image, first);
      if (image.fileDirectory.nextIFDByteOffset === 0) return grid;
      if (at === MOST_IMAGES) throw damagedGrid(path, 'its images have no end');
    }
  } catch (error) {
    throw error instanceof PointbinError ? error : damagedGrid(path, 'is not a GeoTIFF with an origin and a cell size');
  }
}
