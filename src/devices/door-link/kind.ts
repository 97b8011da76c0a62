import type { DeviceKind } from '../device.js';
import { linkCarrying } from '../serial/link-kind.js';
import { RADIO_PAIR } from './hardware.js';
import { type DoorLinkSettings, doorSettings } from './settings.js';

/** The driver's close and reopen buttons, and the platform's close order, over radio or infrared. */
export const doorLink = {
  ...linkCarrying('door-link', ['CLOSE_REQ', 'REOPEN_REQ', 'TRAIN_CLOSE']),
  settings: doorSettings,
  vital: false,
  async create(specs, context) {
    const { DoorLink } = await import('./device.js');
    return specs.map((spec) => new DoorLink(spec, context));
  },
  hardware: () => RADIO_PAIR,
  // A missing or invalid key is the only reason that `create` can fail.
  explainCreateError: (reason) => ({
    cause: 'no-key',
    reason,
    advice: () => ["The train's transmitter must be built with the same key."],
  }),
} satisfies DeviceKind<DoorLinkSettings>;
