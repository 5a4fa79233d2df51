import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { distUrl } from '../base/assets.ts';
import { bytesOf } from '../base/io.ts';
import type { Run } from '../base/run.ts';
import { blockFor } from '../picture/look/blocks.ts';
import { bandKind, bandLabel, describeGrid, describeReduction, groundOfRaster } from '../picture/look/captions.ts';
import { reduceBand } from '../picture/look/reduce.ts';
import type { Raster } from '../raster/raster.ts';
import { foldColumn } from './cloud/column-codec.ts';
import type { NamedColumns } from './cloud/memory-tree.ts';
import { BODY } from './markup.ts';
import type { PageBand, PageCloud, PageData, PageGrid } from './page-data.ts';

/** What a browser opens and redraws without a pause: the values of one band, and of all. */
const MOST_VALUES_IN_BAND = 2 ** 22;
const MOST_VALUES = 3 * MOST_VALUES_IN_BAND;
/** Every browser makes a canvas of this many pixels on a side. */
const LONGEST_SIDE = 8192;

const asset = (name: string): string => readFileSync(distUrl(`assets/${name}`), 'utf8');
const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

const deflated = (bytes: Uint8Array): string => deflateSync(bytes, { level: 3 }).toString('base64');

export function pageHtml(data: PageData): string {
  const [script, style] = [asset('view.js'), asset('view.css')];
  // The policy has the browser enforce what the page promises: no network but its server, and no script but this one.
  const source = data.cloud === 'served' ? "connect-src 'self'" : 'worker-src blob:';
  const policy = `default-src 'none'; img-src data:; script-src ${hashOf(script)}; style-src ${hashOf(style)}; ${source}`;
  // Without a "<", no name can end the element that holds it.
  const json = JSON.stringify(data).replaceAll('<', '\\u003c');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>pointbin view</title>
<style>${style}</style>
</head>
<body class="${data.grid?.isVolume ? 'volume' : 'raster'}" data-tab="${data.cloud ? 'cloud' : 'grid'}">${BODY}<script id="data" type="application/json">${json}</script>
<script id="script">${script}</script>
</body>
</html>
`;
}

export function pageColumns(columns: NamedColumns): PageCloud['columns'] {
  return [...columns].map(([name, values]) => {
    const { factor, bytes } = foldColumn(values);
    return { name, factor, packed: deflated(bytes) };
  });
}

/** Its notes are those given, then what was reduced. */
export async function pageGrid(raster: Raster, given: readonly string[], run: Run): Promise<PageGrid> {
  const { region, isVolume } = raster;
  const block = blockFor(
    region,
    Math.max(1, Math.min(MOST_VALUES_IN_BAND, MOST_VALUES / raster.bands.length)),
    LONGEST_SIDE,
  );
  const bands: PageBand[] = [];
  for (const [band, { type: stored }] of raster.bands.entries()) {
    const kind = bandKind(raster, band);
    const { values } = await reduceBand(raster, band, { block, kind }, run);
    const fitsFloat32 =
      stored === 'float32' || (stored === 'int32' && values.every((value) => !(Math.abs(value) > 2 ** 20)));
    const packed = deflated(bytesOf(fitsFloat32 ? new Float32Array(values) : values));
    bands.push({ label: bandLabel(raster, band), kind, type: fitsFloat32 ? 'float32' : 'float64', packed });
  }
  const kinds = bands.map(({ kind }) => kind);
  const notes = [...given, ...describeReduction(raster, block, kinds)];
  return { subtitle: describeGrid(raster), notes, region, isVolume, ground: groundOfRaster(raster), block, bands };
}
