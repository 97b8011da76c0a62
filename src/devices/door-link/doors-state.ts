import type { OutputName } from '../../base/signals/names.js';

/**
 * The door states that the platform sends to the train. A beacon carries the index in this list. The last two are used
 * only in a matched close.
 */
export const DOORS_STATES = ['moving', 'open', 'closed', 'closing', 'close-now'] as const;
export type DoorsState = (typeof DOORS_STATES)[number];

export function doorsState(level: (output: OutputName) => boolean, givesOrders: boolean): DoorsState {
  if (givesOrders && level('TRAIN_CLOSE')) return 'close-now';
  if (level('PADC')) return 'closed';
  if (level('PSD_OPEN')) return 'open';
  return givesOrders && level('PSD_CLOSE') ? 'closing' : 'moving';
}
