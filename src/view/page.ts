import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { distUrl } from '../base/assets.ts';
import { bytesOf } from '../base/io.ts';
import type { OutputFile } from '../base/output-file.ts';
import type { Run } from '../base/run.ts';
import { blockFor } from '../picture/look/blocks.ts';
import { bandKind, bandLabel, describeGrid, describeReduction, groundOfRaster } from '../picture/look/captions.ts';
import { reduceBand } from '../picture/look/reduce.ts';
import type { Raster } from '../raster/raster.ts';
import { BODY } from './markup.ts';
import type { PageBand, PageData } from './page-data.ts';

/** What a browser opens and redraws without a pause: the values of one band, and of all. */
const MOST_VALUES_IN_BAND = 2 ** 22;
const MOST_VALUES = 3 * MOST_VALUES_IN_BAND;
/** Every browser makes a canvas of this many pixels on a side. */
const LONGEST_SIDE = 8192;

const asset = (name: string): string => readFileSync(distUrl(`assets/${name}`), 'utf8');
const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

function html(data: PageData): string {
  const [script, style] = [asset('view.js'), asset('view.css')];
  // The policy has the browser enforce what the page promises: no network, and no script but this one.
  const policy = `default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(style)}`;
  // Without a "<", no name can end the element that holds it.
  const json = JSON.stringify(data).replaceAll('<', '\\u003c');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>pointbin view</title>
<style>${style}</style>
</head>
<body class="${data.isVolume ? 'volume' : 'raster'}">${BODY}<script id="data" type="application/json">${json}</script>
<script>${script}</script>
</body>
</html>
`;
}

/** Writes the page of a raster or volume, and returns its notes: those given, then what was reduced. */
export async function writePage(
  raster: Raster,
  file: OutputFile,
  captions: Pick<PageData, 'title' | 'notes'>,
  run: Run,
): Promise<string[]> {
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
    const packed = deflateSync(bytesOf(fitsFloat32 ? new Float32Array(values) : values), { level: 3 }).toString(
      'base64',
    );
    bands.push({ label: bandLabel(raster, band), kind, type: fitsFloat32 ? 'float32' : 'float64', packed });
  }
  const notes = [
    ...captions.notes,
    ...describeReduction(
      raster,
      block,
      bands.map(({ kind }) => kind),
    ),
  ];
  const ground = groundOfRaster(raster);
  file.write(
    html({ title: captions.title, subtitle: describeGrid(raster), notes, region, isVolume, ground, block, bands }),
  );
  return notes;
}
