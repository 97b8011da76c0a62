import { z } from 'zod';
import { TRAIN_NUMBER } from '../../base/signals/names.js';
import { serialPath } from '../serial/link-kind.js';

/** The baud rate of the USB port of firmware-sketches/platform_receiver. */
export const RECEIVER_BAUD = 115_200;

export const doorSettings = z.strictObject({
  type: z.literal('door-link'),
  path: serialPath,
  platform: z.int().min(1).max(65_535).describe('A number that no other platform within range has'),
  keyFile: z
    .string()
    .min(1)
    .refine((file) => !/[0-9a-f]{32}/i.test(file), {
      message: 'this looks like the key itself',
      params: { mend: 'Put the key in a file of its own, and name that file here.' },
    })
    .optional()
    .describe("The file that holds the link's key. Without it, the key is read from PSDCTL_LINK_KEY"),
  train: z
    .string()
    .refine((train) => TRAIN_NUMBER.test(train), {
      message: 'this is not a train number',
      params: { mend: 'Give 1 to 8 letters and digits, such as "5001".' },
    })
    .optional()
    .describe('The number of whichever train berths, for a bench with one train and no TWC link'),
});

export type DoorLinkSettings = z.output<typeof doorSettings>;
