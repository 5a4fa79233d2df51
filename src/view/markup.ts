/** The body of the page. It holds no text of the user's: the script fills that in, as text. */
const zoomButtons = (canvas: string, reset: string): string => `
      <div class="group">
        <button id="${canvas}-in" type="button" aria-label="Zoom in">+</button>
        <button id="${canvas}-out" type="button" aria-label="Zoom out">−</button>
        <button id="${canvas}-reset" type="button">${reset}</button>
      </div>`;

const limits = (prefix: string): string => `
    <div id="${prefix}limits">
      <div class="row">
        From <input id="${prefix}low" type="number" step="any" aria-label="Lower limit of the colours">
        to <input id="${prefix}high" type="number" step="any" aria-label="Upper limit of the colours">
      </div>
      <label class="row">Ramp <select id="${prefix}ramp"></select></label>
    </div>`;

const CLOUD_VIEW = `
  <section class="view cloud-only">
    <canvas id="points" tabindex="0" aria-label="Points. Drag or use the arrow keys to orbit, with shift to move; scroll or use + and - to zoom."></canvas>
    <canvas id="marks"></canvas>
    <div class="tools">${zoomButtons('points', 'Fit')}
      <div class="group" id="sights">
        <button value="3d" type="button">3D</button>
        <button value="top" type="button">Top</button>
        <button value="south" type="button">Front</button>
        <button value="east" type="button">Side</button>
      </div>
      <div class="group" id="tools">
        <button value="point" type="button">Point</button>
        <button value="measure" type="button">Measure</button>
        <button value="section" type="button">Section</button>
        <button value="box" type="button">Box</button>
      </div>
    </div>
    <div id="result" class="card" aria-live="polite" hidden></div>
    <div class="scale"><b><i id="north">↑</i> N</b><span id="points-bar" class="scale-bar"></span><span id="points-scale"></span></div>
    <p id="trouble" role="alert" hidden></p>
  </section>`;

const CLOUD_PANEL = `
<aside class="cloud-only">
  <section>
    <h2><label for="colour">Colour</label></h2>
    <select id="colour"></select>
    <div id="points-legend"></div>${limits('points-')}
  </section>
  <section id="classes-section">
    <h2>Classes <small>with their share of the points drawn</small></h2>
    <div id="classes"></div>
  </section>
  <section>
    <h2>Look</h2>
    <label class="row">Point size <input id="size" type="range" min="0.4" max="2.5" step="0.1" value="1"></label>
    <label class="row"><input id="lighting" type="checkbox" checked> Eye-dome lighting</label>
    <label id="with-raster-row" class="row" hidden><input id="with-raster" type="checkbox"> Show the raster</label>
  </section>
  <section>
    <h2>Loading</h2>
    <label class="row">Detail <input id="detail" type="range" min="-2" max="2" step="0.25" value="0"></label>
    <label class="row">Most points <select id="budget">
      <option value="250000">250,000</option>
      <option value="1000000">1 million</option>
      <option value="3000000" selected>3 million</option>
      <option value="10000000">10 million</option>
    </select></label>
    <label class="row served-only">Requests at once <input id="requests" type="number" min="1" max="6" value="4"></label>
    <label class="row served-only"><input id="frugal" type="checkbox"> Save bandwidth</label>
  </section>
</aside>
<footer class="cloud-only">
  <span id="hint"></span>
  <span id="status"></span>
</footer>`;

const GRID_VIEW = `
  <section class="view grid-only">
    <canvas id="map" tabindex="0" aria-label="Map. Drag or use the arrow keys to pan; scroll or use + and - to zoom."></canvas>
    <div class="tools">${zoomButtons('map', 'Fit')}
      <div class="group"><button id="line" type="button" aria-pressed="false">Profile</button></div>
    </div>
    <div class="scale"><b>↑ N</b><span id="scale-bar" class="scale-bar"></span><span id="scale-label"></span></div>
  </section>
  <section class="view grid-only volume-only">
    <canvas id="orbit" tabindex="0" aria-label="3D view. Drag or use the arrow keys to orbit; scroll or use + and - to zoom."></canvas>
    <div class="tools">${zoomButtons('orbit', 'Reset')}
    </div>
    <div class="scale">Drag to orbit, shift-drag to move</div>
  </section>`;

const GRID_PANEL = `
<aside class="grid-only">
  <section>
    <h2><label for="band">Band</label></h2>
    <select id="band"></select>
    <label id="shade-row" class="row"><input id="shade" type="checkbox"> Hillshade</label>
    <label id="true-colour-row" class="row" hidden><input id="true-colour" type="checkbox"> True colour</label>
  </section>
  <section id="legend-section">
    <h2>Legend and histogram</h2>
    <div id="legend"></div>${limits('')}
  </section>
  <section class="volume-only">
    <h2><label for="level">Level</label></h2>
    <input id="level" type="range" min="0" step="1">
    <p id="level-label"></p>
  </section>
  <section class="volume-only">
    <h2>3D view</h2>
    <input id="threshold-slider" type="range" step="any" aria-label="Threshold">
    <label class="row">Voxels of at least <input id="threshold" type="number" step="any"></label>
    <label class="row"><input id="by-height" type="checkbox"> Colour by height</label>
    <p id="voxel-count"></p>
  </section>
  <section class="volume-only">
    <h2>Vertical profile</h2>
    <p id="profile-label">Click a column on the map.</p>
    <div id="profile"></div>
  </section>
</aside>
<footer class="grid-only">
  <span>x <output id="x">–</output></span>
  <span>y <output id="y">–</output></span>
  <span>value <output id="value">–</output></span>
</footer>`;

/** Each tab has a chart along a line, which browser/chart.ts drives. */
const chart = (id: string, tab: string, controls: string): string => `
<section id="${id}" class="chart ${tab}-only" hidden>
  <div class="row">
    <p id="${id}-label"></p>${controls}
    <button id="${id}-save" type="button">Save CSV</button>
    <button id="${id}-close" type="button" aria-label="Close">×</button>
  </div>
  <div class="view"><canvas id="${id}-plot"></canvas></div>
</section>`;

export const BODY = `
<header>
  <div>
    <h1 id="title"></h1>
    <p id="points-subtitle" class="cloud-only"></p>
    <p id="points-notes" class="cloud-only notes"></p>
    <p id="subtitle" class="grid-only"></p>
    <p id="notes" class="grid-only notes"></p>
  </div>
  <div id="tabs" class="group" hidden>
    <button value="cloud" type="button">Points</button>
    <button value="grid" type="button">Map</button>
  </div>
</header>
<main>${CLOUD_VIEW}${GRID_VIEW}
</main>${chart('section', 'cloud', '<label class="row">Width <input id="width" type="number" min="0" step="any"></label>')}${chart('transect', 'grid', '')}${CLOUD_PANEL}${GRID_PANEL}
<noscript>This page needs JavaScript.</noscript>
`;
