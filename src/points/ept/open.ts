import { type ByteSource, readsAhead } from '../../base/bytes/byte-source.ts';
import { isBrokenInput } from '../../base/bytes/location.ts';
import { mapInOrder } from '../../base/threads/ordered.ts';
import type { Crs } from '../../crs/crs.ts';
import { crsOfFile } from '../../crs/parse.ts';
import { estimateCount, nodeTest } from '../octree.ts';
import { dimensionsOf } from '../records/layout.ts';
import type { Part, PointHeader, PointSource, SourceContext } from '../source.ts';
import { filesBeside, type OpenFile, readJsonObject } from './files.ts';
import { type EptNode, keyName, walkNodes } from './hierarchy.ts';
import { type EptMetadata, parseMetadata, TILE_ENDINGS } from './metadata.ts';
import { tileParts } from './tiles.ts';

/** Every LAZ tile has these, though older schemas leave them out. */
const LAS_FLAGS = ['synthetic', 'key_point', 'withheld'];

/** Entwine Point Tiles, given their ept.json. */
export async function openEpt(bytes: ByteSource, context: SourceContext): Promise<PointSource> {
  const { name } = bytes;
  const ept = parseMetadata(await readJsonObject(bytes), name);
  const openFile = filesBeside(bytes, context);
  const header: PointHeader = {
    format: 'ept',
    version: ept.version,
    count: ept.count,
    bounds: ept.bounds,
    crs: crsOf(ept, name, context),
    dimensions: [...new Set([...dimensionsOf(ept.layout), ...(ept.dataType === 'laszip' ? LAS_FLAGS : [])])],
  };
  return {
    name,
    header,
    layout: ept.layout,
    size: null,
    estimatedCount: estimateCount(ept, header, context.options.lod),
    rereadable: true,
    async *parts(window): AsyncGenerator<Part> {
      const nodes = walkNodes({
        openPage: (key) => openFile(`ept-hierarchy/${keyName(key)}.json${ept.gzipsHierarchy ? '.gz' : ''}`),
        wanted: nodeTest(ept, context.options.lod, window),
      });
      const load = (node: EptNode): Promise<AsyncIterable<Part>> => loadNode(node, ept, openFile, context);
      for await (const parts of mapInOrder(nodes, load, () => readsAhead(bytes))) yield* parts;
    },
    close: () => bytes.close(),
  };
}

/** Fetches a node's tile. Whatever is wrong with it is thrown when its parts are taken, in their turn. */
async function loadNode(
  node: EptNode,
  ept: EptMetadata,
  openFile: OpenFile,
  context: SourceContext,
): Promise<AsyncIterable<Part>> {
  const tile = openFile(`ept-data/${keyName(node)}.${TILE_ENDINGS[ept.dataType]}`);
  await tile.catch(() => undefined);
  return (async function* (): AsyncGenerator<Part> {
    try {
      for await (const part of tileParts(await tile, node.count, ept, context)) yield { ...part, done: node.done };
    } catch (error) {
      if (!(isBrokenInput(error) && context.options.ignoreBroken)) throw error;
      context.warn(`skipped a broken tile: ${error.message}`);
    }
  })();
}

function crsOf({ epsg, crsText }: EptMetadata, name: string, { warn }: SourceContext): Crs | null {
  const spelt = crsOfFile(name, [crsText], warn);
  return epsg === undefined || spelt?.epsg === epsg ? spelt : (crsOfFile(name, [`${epsg}`], warn) ?? spelt);
}
