import { messageBox } from '../../base/schematic/hardware.js';
import { X } from '../../base/schematic/sheet.js';
import type { DeviceKind } from '../device.js';
import { linkCarrying } from '../serial/link-kind.js';
import { type TwcSettings, twcSettings } from './settings.js';

/** Train-to-wayside communication: whether the train is berthed, whether its doors are closed, and its number. */
export const twcLink = {
  ...linkCarrying('twc-link', ['TB', 'ADC']),
  settings: twcSettings,
  vital: true,
  async create(specs, context) {
    const { TwcLink } = await import('./device.js');
    return specs.map((spec) => new TwcLink(spec, context));
  },
  hardware: ({ baud }) => ({
    title: 'TWC equipment',
    cable: {
      plug: 'USB',
      framing: `${baud} 8N1`,
      adapter: ['USB serial adapter', 'TX to RX, RX to TX, GND to GND'],
      parts: ['USB serial adapter to suit the TWC equipment'],
    },
    ...messageBox(X.device),
  }),
} satisfies DeviceKind<TwcSettings>;
