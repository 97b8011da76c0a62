import { InputError, quoted } from '../../base/errors.js';
import { isPermissive } from '../../base/signals/names.js';
import { formatSignalRanges } from '../../base/signals/ranges.js';
import { type DeviceKind, strayKey } from '../device.js';
import { PIN_KEYS, type PinWire } from '../pin-keys.js';
import { MOST_LINES } from './binding.js';
import { bindingIn, findChip, heldLines, releasesOutputs } from './chips.js';
import { header } from './hardware.js';
import { type GpioSettings, gpioSettings, HATS, HEADER } from './settings.js';

/** A Raspberry Pi's header, or any other chip of Linux's GPIO character device. */
export const gpio = {
  settings: gpioSettings,
  address: PIN_KEYS,
  along: ({ pin }, by) => (typeof pin === 'number' ? { pin: pin + by } : {}),
  vital: true,
  terminal: (settings, wire) => `pin ${checkedPin(settings, wire)}`,
  endpoint: ({ chip }) => chip ?? 'header',
  check({ name, settings, wires }, earlier) {
    const other = earlier.find((each) => each.settings.chip === settings.chip);
    if (other) throw new InputError(`"${name}" and "${other.name}" are the same chip`, 'Make them one device.');
    if (!wires.length) throw new InputError(`no signal is wired to "${name}"`, 'Wire one to it, or remove the device.');
    if (new Set(wires.map(({ pin }) => pin)).size > MOST_LINES) {
      throw new InputError(`"${name}" has over ${MOST_LINES} pins`, 'Move some to another device.');
    }
    const odd = wires.find((wire) => wires.some(({ pin, pullup }) => pin === wire.pin && !pullup !== !wire.pullup));
    if (odd)
      throw new InputError(`pin ${odd.pin} both has and has not a pull-up`, 'Give its signals the same "pullup".');
  },
  // This depends on the running kernel, so `warnings` checks and reports it instead.
  holdsOutputs: () => false,
  warnings({ name, settings, wires }, context) {
    const held = wires.map(({ signal }) => signal).filter(isPermissive);
    const chip = findChip(bindingIn(context), settings.chip);
    const releases = 'label' in chip ? releasesOutputs(chip) : undefined;
    if (!held.length || releases) return [];
    return [
      `${name} ${releases === false ? 'will' : 'may'} stay driven if psdctl dies, and so hold ${formatSignalRanges(held)}. On a Pi, add "dtparam=strict_gpiod" to config.txt and restart. Only HEARTBEAT and a timer relay cover a hang.`,
    ];
  },
  async create(specs, context) {
    const { GpioDevice } = await import('./device.js');
    return specs.map((spec) => new GpioDevice(spec, context));
  },
  hardware: header,
  // `doctor` does not request the output lines, so only this check can find one that is missing or in use.
  async recognise({ settings, wires }, _, __, context) {
    const chip = findChip(bindingIn(context), settings.chip);
    if ('reason' in chip) return [];
    const signalOn = (number: number) => `${wires.find(({ pin }) => pin === number)?.signal} (pin ${number})`;
    const pins = wires.map(({ pin }) => Number(pin));
    const beyond = pins.find((pin) => pin >= chip.lines);
    if (beyond)
      return [{ cause: 'wrong-address', words: `${signalOn(beyond)} is past the chip's last, ${chip.lines - 1}.` }];
    const held = heldLines(bindingIn(context), chip, [...new Set(pins)], true).map(
      ({ pin, holder, process }) =>
        `${signalOn(pin)} is held by ${quoted(holder)}${process ? `, process ${process.id}` : ''}`,
    );
    return held.length ? [{ cause: 'line-in-use', words: `${held.join('; ')}. Stop that, or use other pins.` }] : [];
  },
  async survey(context) {
    const binding = bindingIn(context);
    return binding.paths().map((path) => {
      const chip = findChip(binding, path);
      if ('reason' in chip) return { path, label: null, lines: null, held: [], problem: chip.reason };
      return { ...chip, held: heldLines(binding, chip, [...Array(chip.lines).keys()], true), problem: null };
    });
  },
} satisfies DeviceKind<GpioSettings, typeof PIN_KEYS>;

function checkedPin({ chip, profile }: GpioSettings, wire: PinWire): number {
  const { signal, direction, pin, pullup, invert } = wire;
  const key = strayKey(wire, PIN_KEYS);
  const mend = 'Give its GPIO (BCM) number, such as "pin: 17".';
  if (key) throw new InputError(`a GPIO chip has no "${key}"`, mend);
  if (typeof pin !== 'number') throw new InputError(`${signal} has no GPIO number`, mend);
  if (chip === undefined && pin >= HEADER.length) {
    const meant = HEADER.indexOf(pin);
    throw new InputError(`the header has no GPIO ${pin}`, meant < 0 ? mend : `Its place ${pin} is "pin: ${meant}".`);
  }
  if (pullup && direction === 'output') {
    throw new InputError(`${signal} is an output, and only an input has a pull-up`, 'Remove "pullup".');
  }
  if (!profile || !HATS[profile].pins.includes(pin)) return pin;
  if (direction === 'input' || signal === 'HEARTBEAT') {
    throw new InputError(`pin ${pin} works a relay of the ${profile}`, `Move ${signal} to another pin.`);
  }
  if (!invert) {
    throw new InputError(
      `${signal} would pick while it is off, as the ${profile} is active-low`,
      'Add "invert: true".',
    );
  }
  return pin;
}
