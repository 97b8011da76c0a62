import { type Child, html } from '../../../base/web/browser/dom.js';
import { capitalised } from '../../../base/words.js';
import type { Picture, StopPicture, TrainPicture } from '../picture.js';

const figure = (...content: Child[]) => html('div', { class: 'figure' }, content);
const detail = (text: string) => html('p', { class: 'detail' }, text);

export function code({ sent, onOverride, withheld, advice }: Picture['code']): Child {
  const [tone, headline, why] = !sent
    ? ['warn', 'Withheld', capitalised(withheld.join('; '))]
    : onOverride
      ? ['bad', 'Sent on override', 'The PSDs are not proved closed']
      : ['good', 'Sent', 'Every PSD is closed and locked'];
  return [
    figure(html('span', { class: `status ${tone}` }, headline)),
    html('p', { class: 'detail why' }, why),
    !sent && advice.length > 0 && detail(`${advice.join('. ')}.`),
  ];
}

export const train = (picture: TrainPicture): Child => [figure(picture.headline), detail(picture.detail)];

export function dwell({ lamp, flashing, leftMs, lengthMs }: Picture['dwell'], hold: string | null): Child {
  const lampWords = flashing ? 'Lamp flashing' : lamp ? 'Lamp lit' : 'Lamp dark';
  return [
    figure(
      html('i', { class: `bulb ${lamp ? 'lit' : ''}` }),
      leftMs === null ? '–' : `${(leftMs / 1000).toFixed(1)} s`,
    ),
    html('div', { class: 'count' }, html('i', { style: `width:${(100 * (leftMs ?? 0)) / lengthMs}%` })),
    hold
      ? html('p', { class: 'detail held' }, `Held from ${hold}`)
      : detail(`${lampWords}, ${lengthMs / 1000} s dwell`),
  ];
}

export const latest = (stop: StopPicture | undefined): Child => [
  figure(stop?.figure ?? '–'),
  detail(stop ? `Stop ${stop.stop}, ${stop.remark || stop.way}` : 'No stop yet'),
];
