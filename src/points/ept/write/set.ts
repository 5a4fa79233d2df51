// The files of an EPT 1.1 set: a tile for each node, the hierarchy's pages, the list of sources, and ept.json.
import type { Crs } from '../../../crs/crs.ts';
import { crsToWkt } from '../../../crs/resolve.ts';
import type { Box } from '../../../region/box.ts';
import { PROJECTION_USER } from '../../las/crs.ts';
import { EXTRA_BYTES } from '../../las/extra-bytes.ts';
import { hasId, type Vlr } from '../../las/vlrs.ts';
import { encodeHead, type LasHead } from '../../las/write/head.ts';
import { LONGEST_VLR } from '../../las/write/metadata.ts';
import type { NodeKey } from '../../octree.ts';
import type { OctreeBuilder } from '../../octree-builder/builder.ts';
import { eachAxis, extentOfCube, type NodeCube, nodeKey, SPAN_LEVELS } from '../../octree-builder/cube.ts';
import { type HierarchyPage, hierarchyPages } from '../../octree-builder/pages.ts';
import { keyName } from '../hierarchy.ts';
import { TILE_ENDINGS } from '../metadata.ts';
import { type EptFiles, HEAD_FILE } from './folder.ts';
import { eptSchema } from './schema.ts';
import { type EptSource, writeSources } from './sources.ts';
import { type EptType, eptTask, type TileFormat, tileEncoder } from './tiles.ts';

export interface EptFacts {
  readonly type: EptType;
  readonly root: NodeCube;
  readonly crs: Crs | null;
  readonly sources: readonly EptSource[];
}

interface Counted {
  readonly key: NodeKey;
  readonly count: number;
}

const flat = ({ min, max }: Box): number[] => [...min, ...max];

/** Returns the nodes that are listed but have no points. */
function writePages(page: HierarchyPage<Counted>, files: EptFiles): NodeKey[] {
  const counts = page.map(({ key, node, page: child }) => [keyName(key), child ? -1 : (node?.count ?? 0)]);
  files.write(`ept-hierarchy/${keyName(page[0].key)}.json`, JSON.stringify(Object.fromEntries(counts)));
  return page.flatMap(({ key, node, page: child }) => (child ? writePages(child, files) : node ? [] : [key]));
}

/** With those that were EVLRs, where they describe the points and fit. */
async function vlrsOf({ vlrs, evlrs, origin }: LasHead, isWanted: (vlr: Omit<Vlr, 'data'>) => boolean): Promise<Vlr[]> {
  const moved: Vlr[] = [];
  for (const evlr of evlrs)
    if (origin && isWanted(evlr) && evlr.length <= LONGEST_VLR)
      moved.push({ ...evlr, data: await origin.read(evlr.offset, evlr.length) });
  return [...vlrs, ...moved];
}

export async function writeEptSet(
  builder: OctreeBuilder,
  head: LasHead,
  facts: EptFacts,
  files: EptFiles,
): Promise<void> {
  const { type, root, crs, sources } = facts;
  const { totals, placeScale: scale } = builder;
  const { plan, identity } = head;
  const describesPoints = (vlr: Omit<Vlr, 'data'>): boolean =>
    vlr.userId === PROJECTION_USER || hasId(vlr, EXTRA_BYTES);
  const vlrs = await vlrsOf(head, describesPoints);
  const globalEncoding = head.encodingFor(totals.times);
  const format: TileFormat = { type, plan, identity, vlrs: vlrs.filter(describesPoints), globalEncoding };
  const tileName = (key: NodeKey): string => `ept-data/${keyName(key)}.${TILE_ENDINGS[type]}`;

  const counted: Counted[] = [];
  for await (const { cube, count, bytes } of builder.nodes(root, eptTask, format)) {
    const key = nodeKey(root, cube);
    counted.push({ key, count });
    if (bytes instanceof Uint8Array) files.write(tileName(key), bytes);
    else files.keep(tileName(key), bytes.path);
  }
  // Some readers fetch the tile of every node that is listed.
  for (const key of writePages(hierarchyPages(counted), files))
    files.write(tileName(key), (await tileEncoder(format))(new Uint8Array(0)));

  const cube = extentOfCube(scale, root);
  const ends = (axis: number): number[] => totals.rangeOf(axis, plan.layout);
  const bounds = { min: eachAxis((axis) => ends(axis)[0]), max: eachAxis((axis) => ends(axis)[1]) };
  const srs = crs ? { ...(crs.epsg && { authority: 'EPSG', horizontal: `${crs.epsg}` }), wkt: crsToWkt(crs) } : {};
  const ept = {
    version: '1.1.0',
    bounds: flat(cube),
    boundsConforming: flat(totals.count > 0 ? bounds : cube),
    dataType: type,
    hierarchyType: 'json',
    points: totals.count,
    span: 2 ** SPAN_LEVELS,
    schema: eptSchema(plan, type === 'laszip'),
    srs,
  };
  writeSources(sources, files);
  files.write(HEAD_FILE, encodeHead({ ...head, vlrs }, totals));
  files.write('ept.json', `${JSON.stringify(ept, null, 2)}\n`);
}
