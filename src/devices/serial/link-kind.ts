import { z } from 'zod';
import { InputError } from '../../base/errors.js';
import { type DeviceKind, strayKey } from '../device.js';

export const serialPath = z.string().min(1).describe('The serial port, best by its name under /dev/serial/by-id');

/**
 * The common part of a link's device kind. A link carries a fixed set of signals by name, with no addresses and no
 * `invert`, and it does not share its port.
 */
export function linkCarrying(
  type: string,
  signals: readonly string[],
): Pick<
  DeviceKind<{ type: string; path: string }>,
  'address' | 'along' | 'terminal' | 'endpoint' | 'port' | 'check' | 'holdsOutputs'
> {
  return {
    address: {},
    along: () => ({}),
    terminal(_, wire) {
      const { signal, invert } = wire;
      if (!signals.includes(signal)) {
        throw new InputError(
          `a ${type} cannot carry ${signal}`,
          `It carries only ${signals.join(', ').replace(/, (?=\w+$)/, ' and ')}. Wire ${signal} to another device.`,
        );
      }
      const key = strayKey(wire, {}) ?? (invert && 'invert');
      if (key) throw new InputError(`a signal on a ${type} has no "${key}"`, 'Give only "device".');
      return `${signal} message`;
    },
    endpoint: (settings) => settings.path,
    port: (settings) => settings.path,
    check(spec, earlier) {
      const [other] = earlier;
      if (!other) return;
      throw new InputError(
        `"${spec.name}" is a second ${type}, beside "${other.name}"`,
        'A platform has one. Give each platform its own rig file.',
      );
    },
    holdsOutputs: () => false,
  };
}
