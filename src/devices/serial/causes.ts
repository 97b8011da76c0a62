import { messageOf, printable } from '../../base/errors.js';
import type { Failure, Surroundings } from '../../core/loop/device.js';
import { failuresOf } from '../failure.js';

const ADVICE = {
  permission: () => [
    '"id -nG" must list dialout. A service needs "SupplementaryGroups=dialout". Do not run as root instead.',
  ],
  'no-port': ({ ports }: Surroundings) => [
    ports.length
      ? `These ports are here: ${ports.join(', ')}.`
      : 'No serial port is here at all. Try another USB cable: some carry only power.',
    'If a CH340 adapter appears and then vanishes, brltty has taken it: "sudo apt remove brltty".',
  ],
  'port-in-use': ({ port = '' }: Surroundings) => [
    `"sudo fuser -v ${printable(port)}" names the program. If it is the service: "sudo systemctl stop psdctl".`,
  ],
  other: () => [],
};
export const portFailure = failuresOf(ADVICE);

export const SUSPECT_BAUD =
  'Bytes come back, so the port and the power are right. Suspect the baud rate or parity first.';
export const suspectSketch = () => [
  'With two Arduinos, their ports may have changed places: unplug one, and see which port goes.',
  'The relay_io sketch and StandardFirmata run at 57600 baud.',
];

/**
 * serialport reports a failed open with the system's message, but no error code. This table is the only place that
 * turns such messages into causes.
 */
// biome-ignore format: a row for each
const OPEN_FAILURES: [signs: string[], cause: keyof typeof ADVICE, words: string][] = [
  [['permission denied', 'not permitted'], 'permission', 'may not be opened by this user. Run "sudo usermod -aG dialout $USER", then log in again.'],
  [['no such file', 'no such device', 'does not exist', 'not found'], 'no-port', 'does not exist. Plug it in. Numbered names change on replugging, so use its name under /dev/serial/by-id.'],
  [['lock', 'busy', 'access denied'], 'port-in-use', 'is in use. Close the program that has it: another psdctl, a serial monitor, or ModemManager.'],
  [['inappropriate ioctl', 'is a directory'], 'no-port', 'is not a serial port. Name one of those under /dev/serial/by-id.'],
  [['baud'], 'other', 'cannot run at that baud rate. Set "baud" to a standard rate, such as 9600 or 115200.'],
];

export function openFailure(path: string, error: unknown): Failure {
  // The path is left out, so that a name such as /dev/clock is not read as a cause.
  const message = messageOf(error).replaceAll(path, '');
  const [, cause = 'other', words = `would not open (${printable(message)}). Check the path.`] =
    OPEN_FAILURES.find(([signs]) => signs.some((sign) => message.toLowerCase().includes(sign))) ?? [];
  return portFailure(cause, `${printable(path)} ${words}`);
}
