// The panel's script, which runs in the browser. It redraws the page from each `Picture` that the server sends.

import { follow } from '../../../base/web/browser/connection.js';
import { byId, type Child, redraw } from '../../../base/web/browser/dom.js';
import type { Picture } from '../picture.js';
import { alarms, charts, header, links, log, overrideBanner } from './boards.js';
import { chosenDoor, controls } from './controls.js';
import { doors, lamps, track } from './mimic.js';
import { cases, stops } from './results.js';
import { code, dwell, latest, train } from './tiles.js';
import { spanButtons, timing } from './timing.js';

const drawn = new Map<string, string>();

/** Redraws a part only if its facts have changed, so that a phone need not rebuild it ten times a second. */
function part<Facts extends unknown[]>(id: string, view: (...facts: Facts) => Child, ...facts: Facts): void {
  const key = JSON.stringify(facts);
  if (drawn.get(id) === key) return;
  redraw(byId(id), view(...facts));
  drawn.set(id, key);
}

await follow<Picture>((picture) => {
  const { simulated, switches, stale } = picture;
  const width = byId('track').clientWidth;
  part('override', overrideBanner, switches.override);
  part('header', header, picture.name, picture.summary, picture.alarms.length, Math.floor(picture.now / 1000) * 1000);
  part('code', code, picture.code);
  part('train', train, picture.train);
  part('dwell', dwell, picture.dwell, switches.hold);
  part('latest', latest, picture.stops[0]);
  part('track', track, picture.train, picture.doors, picture.code.sent, width);
  part('doors', doors, picture.doors, simulated.doors ? chosenDoor() : null, width);
  part('lamps', lamps, picture.inputs, picture.relays, stale);
  part('spans', spanButtons);
  redraw(byId('timing'), timing(picture.waves, picture.stops, width));
  part('alarms', alarms, picture.alarms);
  redraw(byId('controls'), controls(picture));
  part('links', links, picture.links);
  part('cases', cases, picture.cases, simulated.radio);
  part('stops', stops, picture.stops);
  part('charts', charts, picture.charts);
  part('log', log, picture.log);
});
