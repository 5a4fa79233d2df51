// The script of the page that `pointbin view` writes.
import './style.css';
import { hillshade, paint } from '../../picture/look/paint.ts';
import { formatOnRamp } from '../../picture/look/style.ts';
import { formatToStep } from '../../picture/look/ticks.ts';
import type { PageData } from '../page-data.ts';
import { formatValue, loadBand } from './band.ts';
import { byId, input } from './dom.ts';
import { showLegend } from './legend.ts';
import { MapView, type Place } from './map.ts';
import { showProfile } from './profile.ts';
import { VolumeControls } from './volume.ts';

/** Coordinates are given to this share of a cell. */
const COORDINATE_STEP = 0.01;

function showCaptions({ title, subtitle, notes, bands }: PageData): void {
  document.title = title;
  byId('title').textContent = title;
  byId('subtitle').textContent = subtitle;
  byId('notes').textContent = notes.join(' ');
  for (const { label } of bands) byId('band').append(new Option(label));
}

async function start(page: PageData): Promise<void> {
  const { region, block, ground } = page;
  const picker = byId<HTMLSelectElement>('band');
  showCaptions(page);
  let band = await loadBand(page, 0);
  let clicked: Place | undefined;
  const volume = page.isVolume ? new VolumeControls(page, band, showMap) : undefined;
  const map = new MapView(page, { hover: showReadout, click: showColumn });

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

  function showMap(): void {
    const { cols, rows, drawn, style } = band;
    const first = (volume?.level ?? 0) * cols * rows;
    const layer = { cols, rows, values: drawn.subarray(first, first + cols * rows) };
    const aspect = (region.xresolution * block.cols * ground.perX) / (region.yresolution * block.rows * ground.perY);
    map.show(
      new ImageData(paint(layer, style, input('shade').checked ? hillshade(layer, aspect) : undefined), cols, rows),
    );
    if (clicked) showColumn(clicked);
  }

  function showColours(): void {
    showLegend(band.style, band.drawn);
    volume?.show(band);
    showMap();
  }

  function showBand(): void {
    const { style } = band;
    input('shade').checked = style.kind === 'elevation';
    byId('shade-row').hidden = page.isVolume || style.kind === 'classes';
    byId('limits').hidden = style.kind === 'classes' || !(style.low < style.high);
    if (style.kind !== 'classes' && style.low < style.high) {
      for (const limit of ['low', 'high'] as const) input(limit).value = formatOnRamp(style, style[limit]);
    }
    showColours();
    picker.ariaBusy = 'false';
  }

  function changeLimits(): void {
    const [low, high] = [input('low').valueAsNumber, input('high').valueAsNumber];
    if (band.style.kind === 'classes' || !(low < high)) return;
    band = { ...band, style: { ...band.style, low, high } };
    showColours();
  }

  picker.onchange = async () => {
    const index = picker.selectedIndex;
    picker.ariaBusy = 'true';
    const loaded = await loadBand(page, index);
    if (index !== picker.selectedIndex) return;
    band = loaded;
    showBand();
  };
  input('shade').oninput = showMap;
  input('low').oninput = changeLimits;
  input('high').oninput = changeLimits;
  showBand();
}

void start(JSON.parse(byId('data').textContent));
