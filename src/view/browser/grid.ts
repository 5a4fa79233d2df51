// The map of a raster or a volume, with its controls.
import { hillshade, lit, paint, setPixel } from '../../picture/look/paint.ts';
import { formatToStep } from '../../picture/look/ticks.ts';
import type { PageGrid } from '../page-data.ts';
import { formatValue, loadBand, type ShownBand } from './band.ts';
import { Chart } from './chart.ts';
import { byId, input } from './dom.ts';
import { showLegend } from './legend.ts';
import { MapView, type Place } from './map.ts';
import { showProfile } from './profile.ts';
import { RampControls } from './ramp-controls.ts';
import { transectOf } from './transect.ts';
import { pageColourBands, trueColours } from './true-colour.ts';
import { VolumeControls } from './volume.ts';

/** Coordinates are given to this share of a cell. */
const COORDINATE_STEP = 0.01;

/** What the map shows. */
export interface MapPicture {
  readonly grid: PageGrid;
  readonly band: ShownBand;
  readonly image: ImageData;
}

function imageOf({ region, block, ground }: PageGrid, band: ShownBand, level: number, isShaded: boolean): ImageData {
  const { cols, rows, drawn, style, colours } = band;
  const first = level * cols * rows;
  const layer = { cols, rows, values: drawn.subarray(first, first + cols * rows) };
  const aspect = (region.xresolution * block.cols * ground.perX) / (region.yresolution * block.rows * ground.perY);
  const light = isShaded ? hillshade(layer, aspect) : undefined;
  const pixels = paint(layer, style, light);
  for (let cell = 0; colours && cell < cols * rows; cell++) {
    if (!Number.isNaN(layer.values[cell])) setPixel(pixels, cell, lit(colours[first + cell], light?.[cell] ?? 1));
  }
  return new ImageData(pixels, cols, rows);
}

export async function startGrid(page: PageGrid, onPicture: (picture: MapPicture) => void): Promise<void> {
  const { region, ground, bands, isVolume } = page;
  const picker = byId<HTMLSelectElement>('band');
  byId('subtitle').textContent = page.subtitle;
  byId('notes').textContent = page.notes.join(' ');
  picker.append(...bands.map(({ label }) => new Option(label)));
  let band = await loadBand(page, 0);
  let clicked: Place | undefined;
  /** The ends of the profile, while that tool is on. */
  let line: Place[] | undefined;
  const channels = pageColourBands(page);
  const volume = isVolume ? new VolumeControls(page, band, showMap) : undefined;
  const map = new MapView(page, {
    hover: showReadout,
    click: (place) => (line ? extendLine(place) : showColumn(place)),
  });
  const chart = new Chart('transect', 'profile.csv', () => setLine(undefined));
  const ramps = new RampControls('', (style) => {
    band = { ...band, style };
    showColours();
  });

  function coordinatesOf({ x, y }: Place): string[] {
    return [
      formatToStep(x, region.xresolution * COORDINATE_STEP),
      formatToStep(y, region.yresolution * COORDINATE_STEP),
    ];
  }

  function showReadout(place?: Place): void {
    const cell = place && ((volume?.level ?? 0) * band.rows + place.row) * band.cols + place.col;
    const texts = place && cell !== undefined ? [...coordinatesOf(place), formatValue(band, band.values[cell])] : [];
    for (const [i, id] of ['x', 'y', 'value'].entries()) byId(id).textContent = texts[i] ?? '–';
  }

  function showColumn(place: Place): void {
    if (!volume) return;
    const [x, y] = coordinatesOf(place);
    clicked = place;
    map.mark(place);
    byId('profile-label').textContent = `x ${x}, y ${y}`;
    showProfile(page, band, place, volume.level);
  }

  function setLine(ends: Place[] | undefined): void {
    line = ends;
    byId('line').ariaPressed = String(ends !== undefined);
    map.showLine(ends ?? []);
    if (!ends) chart.hide();
    else if (ends.length < 2) chart.show(`Click the ${ends.length === 0 ? 'start' : 'end'} of a line on the map.`);
    else {
      const { label } = bands[picker.selectedIndex];
      const series = transectOf(page, band, label, ends);
      chart.show(`${label} along ${Number(series.length.toPrecision(5))} ${ground.unit}`, series);
    }
  }

  function extendLine(place: Place): void {
    setLine(line?.length === 1 ? [line[0], place] : [place]);
  }

  function showMap(): void {
    const image = imageOf(page, band, volume?.level ?? 0, input('shade').checked);
    map.show(image);
    if (!isVolume) onPicture({ grid: page, band, image });
    if (clicked) showColumn(clicked);
  }

  function showColours(): void {
    showLegend('legend', band.style, band.drawn);
    volume?.show(band);
    showMap();
    setLine(line);
  }

  async function showBand(): Promise<void> {
    const [index, isTrue] = [picker.selectedIndex, input('true-colour').checked];
    picker.ariaBusy = 'true';
    const loaded = await loadBand(page, index);
    const colours = channels && isTrue ? await trueColours(page, channels) : undefined;
    if (index !== picker.selectedIndex || isTrue !== input('true-colour').checked) return;
    band = { ...loaded, colours };
    const { kind } = band.style;
    input('shade').checked = kind === 'elevation' && !channels?.includes(index);
    if (isTrue) input('by-height').checked = false;
    byId('shade-row').hidden = isVolume || kind === 'classes';
    byId('legend-section').hidden = isTrue;
    ramps.show(band.style);
    showColours();
    picker.ariaBusy = 'false';
  }

  picker.onchange = () => {
    input('true-colour').checked = false;
    void showBand();
  };
  input('true-colour').oninput = showBand;
  input('shade').oninput = showMap;
  byId('line').onclick = () => setLine(line ? undefined : []);
  byId('true-colour-row').hidden = !channels;
  input('true-colour').checked = channels?.[0] === 0;
  await showBand();
}
