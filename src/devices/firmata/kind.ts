import { InputError, quoted } from '../../base/errors.js';
import { type DeviceKind, strayKey } from '../device.js';
import { PIN_KEYS, type PinWire } from '../pin-keys.js';
import { arduino } from './hardware.js';
import { pinAfter, pinName } from './pins.js';
import { type FirmataSettings, firmataSettings } from './settings.js';

const UNO_PINS = '2 3 4 5 6 7 8 9 10 11 12 13 A0 A1 A2 A3 A4 A5'.split(' ');

/** An Arduino that runs the relay_io sketch or StandardFirmata. */
export const firmata = {
  settings: firmataSettings,
  address: PIN_KEYS,
  along: ({ pin }, by) => (pin === undefined ? {} : { pin: pinAfter(pin, by) }),
  vital: true,
  terminal: (_, wire) => `pin ${checkedPin(wire)}`,
  endpoint: ({ path }) => path,
  port: ({ path }) => path,
  check(spec, earlier) {
    const other = earlier.find((each) => each.settings.path === spec.settings.path);
    if (other) {
      throw new InputError(
        `"${spec.name}" and "${other.name}" are both on ${quoted(spec.settings.path)}`,
        'One port has one board. Make them one device, or correct the path.',
      );
    }
    if (spec.wires.length === 0) {
      throw new InputError(`no signal is wired to "${spec.name}"`, 'Wire one to it, or remove the device.');
    }
  },
  // This depends on the sketch, which is unknown until the board answers. The driver raises an alarm if needed.
  holdsOutputs: () => false,
  async create(specs, context) {
    const { FirmataDevice } = await import('./device.js');
    return specs.map((spec) => new FirmataDevice(spec, context));
  },
  hardware: arduino,
  // Reading an unused pin changes nothing, because every pin is an input after a reset.
  spareInput(wires) {
    const pin = UNO_PINS.find((each) => wires.every((wire) => pinName(wire.pin ?? '') !== each)) ?? 13;
    return { signal: 'spare', direction: 'input', invert: false, pin };
  },
  identify: async (settings, context) => (await import('./sketch.js')).identify(settings, context),
  search: async (settings, _, context) => (await import('./sketch.js')).searchBauds(settings, context),
} satisfies DeviceKind<FirmataSettings, typeof PIN_KEYS>;

function checkedPin(wire: PinWire): string {
  const { signal, direction, pin, pullup } = wire;
  const key = strayKey(wire, PIN_KEYS);
  if (key) throw new InputError(`an Arduino has no "${key}"`, `Give ${signal} a "pin", such as 8 or A0.`);
  if (pin === undefined) throw new InputError(`${signal} has no pin`, 'Add one, such as "pin: 8" or "pin: A0".');
  const name = pinName(pin);
  if (!name) throw new InputError(`${quoted(pin)} is not a pin`, 'Give a number up to 127, or A0 to A15.');
  if (name === '0' || name === '1') {
    throw new InputError(`pin ${name} carries the board's serial link`, 'Use pin 2 or above.');
  }
  if (pullup && direction === 'output') {
    throw new InputError(`${signal} is an output, and only an input has a pull-up`, 'Remove "pullup".');
  }
  return name;
}
