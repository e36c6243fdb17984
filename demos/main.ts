import { init } from 'impinge';
import { addCommonControls } from './common/panel.js';
import { Sandbox } from './common/sandbox.js';
import { Stage } from './common/stage.js';
import { showError, showStatus } from './common/status.js';
import { type Exhibit, GALLERY } from './gallery.js';

function showNavigation(shown: Exhibit): void {
  const links = GALLERY.map((exhibit) =>
    Object.assign(document.createElement('a'), {
      href: `?demo=${exhibit.folder}`,
      textContent: exhibit.title,
      ariaCurrent: exhibit === shown ? 'page' : null,
    }),
  );
  document.querySelector('nav .brand')!.after(...links);
  links[GALLERY.indexOf(shown)].scrollIntoView({ block: 'nearest', inline: 'center' });
  document.title = `impinge: ${shown.title}`;
  document.querySelector('h1')!.textContent = shown.title;
  document.querySelector('#hint')!.textContent = shown.hint;
}

function offerSource({ folder }: Exhibit): void {
  const follow = async (): Promise<void> => {
    if (location.hash === '#source') (await import('./common/source-view.js')).showSource(folder);
  };
  addEventListener('hashchange', follow);
  document.querySelector('dialog')!.onclose = () => history.replaceState(null, '', location.pathname + location.search);
  void follow();
}

async function start(): Promise<void> {
  const wanted = new URLSearchParams(location.search).get('demo');
  const exhibit = GALLERY.find(({ folder }) => folder === wanted) ?? GALLERY[0];
  showNavigation(exhibit);
  offerSource(exhibit);
  const [stage, demo] = await Promise.all([Stage.create(document.querySelector('#view')!), exhibit.load(), init()]);
  const sandbox = new Sandbox(stage);
  await sandbox.start(demo.default(sandbox));
  addCommonControls(sandbox);
  document.body.classList.add('running');
  showStatus('');
}

start().catch((error) => showError('The demo could not start', error));
