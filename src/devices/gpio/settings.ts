import { z } from 'zod';
import type { DeviceSpec } from '../device.js';
import type { PIN_KEYS } from '../pin-keys.js';

/**
 * The relay HATs, each with its relays' pins in order from CH1. All are active-low. The pins come from the maker's
 * example programs, and have not been tried on hardware.
 */
export const HATS = {
  'waveshare-rpi-relay': { title: 'Waveshare RPi Relay Board', pins: [26, 20, 21] },
  'waveshare-rpi-relay-b': { title: 'Waveshare RPi Relay Board (B)', pins: [5, 6, 13, 16, 19, 20, 21, 26] },
};

/** The physical pin number on the 40-pin header, indexed by GPIO number. */
export const HEADER = [
  27, 28, 3, 5, 7, 29, 31, 26, 24, 21, 19, 23, 32, 33, 8, 10, 36, 11, 12, 35, 38, 40, 15, 16, 18, 22, 37, 13,
];

export const gpioSettings = z.strictObject({
  type: z.literal('gpio'),
  chip: z.string().trim().min(1).optional().describe("A path or a label. Default: the chip of a Raspberry Pi's header"),
  profile: z
    .enum(Object.keys(HATS) as (keyof typeof HATS)[])
    .optional()
    .describe('The relay HAT on the header'),
});

export type GpioSettings = z.output<typeof gpioSettings>;
export type GpioSpec = DeviceSpec<GpioSettings, typeof PIN_KEYS>;
