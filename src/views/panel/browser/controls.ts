import { sendControl } from '../../../base/web/browser/connection.js';
import { type Attributes, byId, type Child, html, redraw } from '../../../base/web/browser/dom.js';
import type { Control } from '../controls.js';
import type { Picture } from '../picture.js';

const REFUSAL_SHOWN_MS = 6000;

let hiding: ReturnType<typeof setTimeout> | undefined;

/** Sends a control to the server, and shows a message if it is refused. An accepted one shows in the next picture. */
async function act(control: Control): Promise<void> {
  const answer = await sendControl(control);
  clearTimeout(hiding);
  redraw(byId('refusal'), !answer.accepted && html('p', { class: 'notice warn' }, `Not done. ${answer.reason}`));
  hiding = setTimeout(() => redraw(byId('refusal')), REFUSAL_SHOWN_MS);
}

export const button = (label: string, control: Control, attributes: Attributes = {}) =>
  html('button', { ...attributes, onclick: () => act(control) }, label);

const dialog = byId('confirm') as HTMLDialogElement;
byId('confirm-no').onclick = () => dialog.close();

/** The switches that take a protection away, with their names and what they risk. */
const GUARDED = {
  override: ['Override', 'The speed code will no longer wait for the PSDs. A train can then move with a door open.'],
  gapBypass: [
    'Gap bypass',
    'Nothing will sense a person between the train and the PSDs. Use it only for a failed sensor, with staff watching the gap.',
  ],
  evacuate: [
    'Evacuate',
    'Every PSD will open, with or without a train, and the speed code will be taken away until a reset.',
  ],
} as const;

function guarded(action: keyof typeof GUARDED, isOn: boolean): Child {
  const [name, risk] = GUARDED[action];
  const confirm = () => {
    byId('confirm-title').textContent = `Turn ${name.toLowerCase()} on?`;
    byId('confirm-risk').textContent = risk;
    byId('confirm-yes').textContent = `Turn ${name.toLowerCase()} on`;
    byId('confirm-yes').onclick = () => {
      dialog.close();
      void act({ action, on: true, confirmed: true });
    };
    dialog.showModal();
  };
  const onclick = isOn ? () => act({ action, on: false }) : confirm;
  return html('button', { class: 'guarded', 'aria-pressed': String(isOn), onclick }, name);
}

let chosen = 1;

export const chosenDoor = (): number => chosen;

export function chooseDoor(door: number): void {
  chosen = door;
  (byId('door') as HTMLSelectElement).value = String(door);
}

export function controls(picture: Picture): Child {
  const { hold, override, gapBypass, evacuate } = picture.switches;
  return [
    html(
      'div',
      { class: 'keys three' },
      button('Hold', { action: 'hold', on: !hold }, { 'aria-pressed': String(!!hold) }),
      guarded('override', !!override),
      button('Reset', { action: 'reset' }),
    ),
    html('div', { class: 'keys' }, guarded('gapBypass', !!gapBypass), guarded('evacuate', !!evacuate)),
    simulation(picture),
  ];
}

/** The controls of the simulated parts. A part that is wired has none, and is named in a note instead. */
function simulation({ simulated, inputs, doors, stale }: Picture): Child {
  const on = (signal: string) => inputs.some(({ name, on }) => name === signal && on);
  const toggle = (label: string, action: 'gap' | 'blockLine', pressed: boolean) =>
    button(label, { action, on: !pressed }, { 'aria-pressed': String(pressed), disabled: stale });
  const keys = [
    simulated.arrivals && button('Send a train', { action: 'sendTrain' }),
    simulated.driver && button('Press close', { action: 'press', button: 'close' }),
    simulated.driver && button('Press reopen', { action: 'press', button: 'reopen' }),
    simulated.line && toggle('Block the line ahead', 'blockLine', !on('LAT') && !stale),
    simulated.gap && toggle('Someone in the gap', 'gap', on('GAP')),
  ].filter(Boolean);
  const wired = [
    !simulated.arrivals && 'arrivals',
    !simulated.driver && "the driver's buttons",
    !simulated.line && 'the line ahead',
    !simulated.gap && 'the gap',
    !simulated.doors && 'obstructions',
  ].filter(Boolean);
  return [
    html('h3', {}, 'Simulation'),
    keys.length > 0 && html('div', { class: 'keys' }, keys),
    simulated.doors && obstruction(doors),
    wired.length > 0 &&
      html('p', { class: 'muted small' }, `Not simulated, so work them at the rig: ${wired.join(', ')}.`),
  ];
}

function obstruction(doors: Picture['doors']): Child {
  const onchange = (event: Event) => chooseDoor(Number((event.target as HTMLSelectElement).value));
  const options = doors.map((_, index) => html('option', { value: index + 1 }, `Door ${index + 1}`));
  // `chosen` is read at the click, because the user may have chosen another door since the last redraw.
  const key = (label: string, on: boolean) =>
    html('button', { onclick: () => act({ action: 'obstruct', door: chosen, on }) }, label);
  return html(
    'div',
    { class: 'keys three' },
    html('select', { id: 'door', 'aria-label': 'Door to obstruct or clear', onchange }, options),
    key('Obstruct', true),
    key('Clear', false),
  );
}
