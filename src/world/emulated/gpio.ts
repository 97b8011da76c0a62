import type { GpioBinding } from '../../devices/gpio/binding.js';
import { pathNamed } from '../../devices/gpio/chips.js';
import type { GpioSpec } from '../../devices/gpio/settings.js';
import type { PinWire } from '../../devices/pin-keys.js';
import { FakeGpioChip } from '../fakes/gpio-chip.js';
import type { Emulation, EmulationHost, FarEnd } from './far-end.js';
import { throughInvert } from './far-end.js';

export function emulate(specs: readonly GpioSpec[], { clock, moved }: EmulationHost): Emulation<PinWire> {
  const chips = new Map<string, FakeGpioChip>();
  const ends = specs.map(({ settings: { chip: named } }, index): FarEnd<PinWire> => {
    const path = pathNamed(named) ?? `/dev/emulated-gpiochip${index}`;
    const chip = new FakeGpioChip({ path, lines: 128, clock, ...(named && { label: named }) });
    chips.set(path, chip);
    chip.onDrive = moved;
    return {
      set: (wire, level) => chip.apply(Number(wire.pin), throughInvert(wire, level)),
      get: (wire) => (chip.driven(Number(wire.pin)) === throughInvert(wire, 1) ? 1 : 0),
      fail(fault) {
        if (fault === 'lost-reply' || fault === 'power-cut') return false;
        chip.gone = fault !== 'none';
        return true;
      },
    };
  });
  const at = (path: string) => (chips.get(path) as FakeGpioChip).binding;
  const gpioBinding: GpioBinding = {
    paths: () => [...chips.keys()],
    info: (path) => at(path).info(path),
    holder: (path, pin) => at(path).holder(path, pin),
    request: (path, lines, onEdge) => at(path).request(path, lines, onEdge),
  };
  return { ends, context: { gpioBinding } };
}
