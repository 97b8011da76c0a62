import type { ProbeContext } from '../device.js';
import { firstToAnswer } from './asking.js';
import type { RtuSettings } from './settings.js';

/** The most likely rate comes first. */
const BAUDS = [9600, 19_200, 115_200, 38_400, 57_600, 4800];
const PARITIES = ['none', 'even', 'odd'] as const;
const UNITS = Array.from({ length: 255 }, (_, index) => index + 1);
const REPLY_MS = 60;

/**
 * Searches for a silent unit. It tries each baud rate and parity, then each free unit number. Last it tries each baud
 * rate and parity with unit 1, which is the factory setting of most modules.
 */
export async function search(settings: RtuSettings, all: RtuSettings[], context: ProbeContext) {
  // Skip the numbers of the rig's own units, so that a neighbour is not mistaken for the missing unit.
  const taken = all.flatMap(({ path, unit }) => (path === settings.path ? unit : []));
  const free = UNITS.filter((unit) => !taken.includes(unit));
  const lines = PARITIES.flatMap((parity) => BAUDS.map((baud) => ({ baud, parity })));
  const tries = [
    ...lines.map((line) => ({ line, units: [settings.unit] })),
    { line: settings, units: free },
    ...(free.includes(1) ? lines.map((line) => ({ line, units: [1] })) : []),
  ];
  for (const { line, units } of tries) {
    const { baud, parity } = line;
    const unit = await firstToAnswer({ ...settings, baud, parity, timeout: REPLY_MS }, units, context);
    if (unit !== undefined) return { baud, parity, unit };
  }
  return undefined;
}
