import { markup } from '../../base/files/markup.js';
import type { LivePage } from '../../base/web/page.js';

const card = (id: string, title: string, rest = markup`<div id="${id}"></div>`) =>
  markup`<section class="card ${id}" aria-labelledby="${id}-title"><h2 id="${id}-title">${title}</h2>${rest}</section>`;

/** The frame that the script fills in. */
export function panelPage(name: string): LivePage {
  const body = markup`<div id="override" role="alert"></div>
<header id="header"></header>
<main>
<div class="wide">
  <div class="tiles">
    ${card('code', 'Speed code', markup`<div id="code" role="status"></div>`)}
    ${card('train', 'Train')}${card('dwell', 'Dwell')}${card('latest', 'Close-to-ATC')}
  </div>
  ${card('platform', 'Platform', markup`<div id="track"></div><div id="doors"></div>`)}
  ${card('lamps', 'Signals')}
  ${card('timing', 'Timing', markup`<div id="spans" class="row"></div><div id="timing"></div>`)}
</div>
<div class="narrow">
  ${card('controls', 'Controls')}
  ${card('links', 'Links')}
  ${card('alarms', 'Alarms', markup`<div id="alarms" role="log" tabindex="0" aria-labelledby="alarms-title"></div>`)}
</div>
<div class="below">
  ${card('cases', 'Ways of closing, side by side')}
  ${card('stops', 'Stops', markup`<div id="stops" tabindex="0" role="group" aria-labelledby="stops-title"></div>`)}
  ${card('charts', 'Active states')}
  ${card('log', 'Log', markup`<div id="log" tabindex="0" role="group" aria-labelledby="log-title"></div>`)}
</div>
</main>
<div id="refusal" role="alert"></div>
<dialog id="confirm" aria-labelledby="confirm-title">
  <h3 id="confirm-title"></h3>
<p id="confirm-risk"></p>
  <div class="row"><button id="confirm-no" autofocus>Cancel</button><button id="confirm-yes"></button></div>
</dialog>`;
  const stylesheets = ['layout', 'tiles', 'mimic', 'boards'].map((part) => `views/panel/styles/${part}.css`);
  return { title: `${name} · psdctl`, body, script: 'views/panel/browser/main.js', stylesheets };
}
