import { InputError } from '../../base/errors.js';
import type { Located } from '../../base/files/check.js';
import type { RigDevice } from './connections.js';
import type { RigFile } from './schema.js';

// Manuals number a module's terminals from 1, behind a digit for the table: 00017, 10001, 30001, 40001.
const FIRST_DIGITS = { coil: '0', input: '1', inputRegister: '3', register: '4' };
const KEYS = Object.keys(FIRST_DIGITS);

/** YAML would read 00017 as 17, and the relay next to the one that was meant would move. */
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

/** 40001 is an address on some modules, so it can only be doubted. */
export function manualNumberWarnings({ wires }: RigDevice): string[] {
  const doubts = wires.flatMap((wire) =>
    Object.entries(FIRST_DIGITS).flatMap(([key, digit]) => {
      const address = String((wire as unknown as Record<string, unknown>)[key]);
      const meant = Number(address.slice(1)) - 1;
      const doubted = address.length === 5 && address.startsWith(digit) && meant >= 0;
      return doubted
        ? `${wire.signal} is at "${key}: ${address}". If that is a manual's number, write "${key}: ${meant}".`
        : [];
    }),
  );
  return doubts.slice(0, 1);
}
