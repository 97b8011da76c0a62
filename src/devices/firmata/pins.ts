/** Converts a pin from the rig file (8, `D8`, `a0`) to its standard spelling (`8`, `A0`). Undefined if it is no pin. */
export function pinName(written: number | string): string | undefined {
  const [, letter, digits] = /^([AD]?)(\d{1,3})$/.exec(String(written).trim().toUpperCase()) ?? [];
  const number = Number(digits);
  if (letter === 'A') return number <= 15 ? `A${number}` : undefined;
  return number <= 127 ? String(number) : undefined;
}

/** Firmata's number for a pin, on a board whose A0, A1 and so on have the numbers `analogPins`. */
export function pinNumber(written: number | string, analogPins: readonly number[]): number | undefined {
  const name = pinName(written);
  if (name === undefined) return undefined;
  return name.startsWith('A') ? analogPins[Number(name.slice(1))] : Number(name);
}

export const pinAfter = (pin: number | string, by: number) =>
  typeof pin === 'number' ? pin + by : pin.replace(/\d+/, (number) => String(Number(number) + by));
