// The script of the page of `pointbin view`.
import './style.css';
import type { PageData } from '../page-data.ts';
import { CloudView } from './cloud/cloud-view.ts';
import { answerCalls, embeddedService } from './cloud/embedded.ts';
import { followServer } from './cloud/served.ts';
import { buttonGroup, byId } from './dom.ts';
import { startGrid } from './grid.ts';

async function showPoints(view: CloudView, cloud: NonNullable<PageData['cloud']>): Promise<void> {
  if (cloud === 'served') return followServer(view);
  view.captions(cloud);
  view.service(await embeddedService(cloud, byId('script').textContent));
}

async function start({ title, grid, cloud, showsBoth = false }: PageData): Promise<void> {
  document.title = title;
  byId('title').textContent = title;
  byId('tabs').hidden = !(grid && cloud);
  document.body.classList.toggle('served', cloud === 'served');
  buttonGroup('tabs', (tab) => {
    document.body.dataset.tab = tab;
  })(document.body.dataset.tab);
  const view = cloud && new CloudView(showsBoth);
  await Promise.all([view && showPoints(view, cloud), grid && startGrid(grid, (picture) => view?.showRaster(picture))]);
}

function showFailure({ message }: Error): void {
  for (const id of ['notes', 'points-notes']) byId(id).textContent = `This page cannot be shown: ${message}`;
}

if (typeof document === 'undefined') answerCalls();
else start(JSON.parse(byId('data').textContent)).catch(showFailure);
