import type { OutputName } from '../../base/signals/names.js';

/** What the platform tells the train, in the order of a beacon's numbers. The last two are for a matched close. */
export const DOORS_STATES = ['moving', 'open', 'closed', 'closing', 'close-now'] as const;
export type DoorsState = (typeof DOORS_STATES)[number];

export function doorsState(level: (output: OutputName) => boolean, givesOrders: boolean): DoorsState {
  if (givesOrders && level('TRAIN_CLOSE')) return 'close-now';
  if (level('PADC')) return 'closed';
  if (level('PSD_OPEN')) return 'open';
  return givesOrders && level('PSD_CLOSE') ? 'closing' : 'moving';
}
