import { z } from 'zod';
import { duration } from '../../base/files/schema.js';
import type { DeviceSpec } from '../device.js';
import type { PIN_KEYS } from '../pin-keys.js';
import { serialPath } from '../serial/link-kind.js';

export const firmataSettings = z.strictObject({
  type: z.literal('firmata'),
  path: serialPath,
  baud: z.int().min(9600).max(2_000_000).default(57_600),
  timeout: duration(50, 10_000).prefault('300ms').describe('How long the board may take to answer'),
});

export type FirmataSettings = z.output<typeof firmataSettings>;

export type FirmataSpec = DeviceSpec<FirmataSettings, typeof PIN_KEYS>;
