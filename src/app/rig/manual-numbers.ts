import { InputError } from '../../base/errors.js';
import type { Located } from '../../base/files/check.js';
import type { RigDevice } from './connections.js';
import type { RigFile } from './schema.js';

// A Modbus module's manual numbers its terminals from 1, after a digit that names the table: 00017, 10001, 30001,
// 40001. A rig file counts from 0.
const FIRST_DIGITS = { coil: '0', input: '1', inputRegister: '3', register: '4' };
const KEYS = Object.keys(FIRST_DIGITS);

/** Refuses an address such as 00017. YAML would read it as 17, and the relay next to the intended one would move. */
export function refuseManualNumbers({ value, at, spelling }: Located<RigFile>): void {
  for (const path of Object.keys(value.signals).flatMap((name) => [
    ['signals', name],
    ['signals', name, 'feedback'],
  ])) {
    for (const key of KEYS) {
      const written = spelling?.(...path, key) ?? '';
      const number = Number(written);
      if (!/^0\d{3,5}$/.test(written) || !number) continue;
      const mend = `Addresses here count from 0, so write "${key}: ${number - 1}". If the manual counts from 0 too, write "${key}: ${number}".`;
      throw new InputError(
        `"${key}: ${written}" looks like a manual's number, which counts from 1`,
        mend,
        at(...path, key),
      );
    }
  }
}

/** An address such as 40001 gets only a warning, because on some modules it is a real address. */
export function manualNumberWarnings({ wires }: RigDevice): string[] {
  const warnings = wires.flatMap((wire) =>
    Object.entries(FIRST_DIGITS).flatMap(([key, digit]) => {
      const address = String((wire as unknown as Record<string, unknown>)[key]);
      const meant = Number(address.slice(1)) - 1;
      const looksLikeManualNumber = address.length === 5 && address.startsWith(digit) && meant >= 0;
      return looksLikeManualNumber
        ? `${wire.signal} is at "${key}: ${address}". If that is a manual's number, write "${key}: ${meant}".`
        : [];
    }),
  );
  return warnings.slice(0, 1);
}
