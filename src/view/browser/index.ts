// The script of the page of `pointbin view`.
import './style.css';
import type { PageData } from '../page-data.ts';
import { CloudView } from './cloud/cloud-view.ts';
import { followServer, openEmbedded } from './cloud/source.ts';
import { buttonGroup, byId } from './dom.ts';
import { startGrid } from './grid.ts';

async function start({ title, grid, cloud, showsBoth = false }: PageData): Promise<void> {
  document.title = title;
  byId('title').textContent = title;
  byId('tabs').hidden = !(grid && cloud);
  document.body.classList.toggle('served', cloud === 'served');
  buttonGroup('tabs', (tab) => {
    document.body.dataset.tab = tab;
  })(document.body.dataset.tab);
  const view = cloud && new CloudView(showsBoth);
  await Promise.all([
    view && (cloud === 'served' ? followServer(view) : openEmbedded(cloud, view)),
    grid && startGrid(grid, (picture) => view?.showRaster(picture)),
  ]);
}

start(JSON.parse(byId('data').textContent)).catch((error) => {
  for (const id of ['notes', 'points-notes']) byId(id).textContent = `This page cannot be shown: ${error.message}`;
});
