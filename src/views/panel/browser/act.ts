import { sendControl } from '../../../base/web/browser/connection.js';
import { type Attributes, byId, html, redraw } from '../../../base/web/browser/dom.js';
import type { Control } from '../controls.js';

const REFUSAL_SHOWN_MS = 6000;

let hiding: ReturnType<typeof setTimeout> | undefined;

/** Sends a control to the server, and shows a message if it is refused. An accepted one shows in the next picture. */
export async function act(control: Control): Promise<void> {
  const answer = await sendControl(control);
  clearTimeout(hiding);
  redraw(byId('refusal'), !answer.accepted && html('p', { class: 'notice warn' }, `Not done. ${answer.reason}`));
  hiding = setTimeout(() => redraw(byId('refusal')), REFUSAL_SHOWN_MS);
}

export const button = (label: string, control: Control, attributes: Attributes = {}) =>
  html('button', { ...attributes, onclick: () => act(control) }, label);
