// The statecharts, under the names by which the equations read their tags. book.ts gives each its conditions.

import { LINE_VARIANTS } from '../../base/platform/variants.js';
import { doorDrive } from '../charts/door-drive.js';
import { machines } from '../charts/machines.js';
import { namedChart } from './terms.js';

export const track = namedChart('track', machines.track);
export const berth = namedChart('berth', machines.berth);
export const override = namedChart('override', machines.bypass);
export const gapBypass = namedChart('gapBypass', machines.bypass);
export const evacuation = namedChart('evacuation', machines.evacuation);
export const room = namedChart('room', ({ line }) => machines[LINE_VARIANTS[line]]);
export const lamp = namedChart('lamp', machines.lamp);
export const psd = namedChart('psd', machines.psd);

export const drive = namedChart('drive', ({ closeTries }) => doorDrive(closeTries), 'drive');
export const order = namedChart('order', machines.order, 'drive');
export const jam = namedChart('jam', machines.jam, 'door');
export const lock = namedChart('lock', machines.lock, 'door');
export const contact = namedChart('contact', machines.contact, 'door');

export const train = namedChart('train', machines.train);
export const adcContact = namedChart('adcContact', machines.contact);
export const gap = namedChart('gap', machines.gap);
export const latWait = namedChart('latWait', machines.wait);
export const psdWait = namedChart('psdWait', machines.wait);
export const code = namedChart('code', machines.code);
export const proof = namedChart('proof', machines.proof);
export const departure = namedChart('departure', machines.departure);
export const stop = namedChart('stop', machines.stop);
