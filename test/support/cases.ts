import { formatSignalRows, SIGNAL_CSV_HEADER } from '../../src/judges/captures/signal-csv.js';

const MACROS = { S: 'A; 6 ADC=1; 9 D=1', A: '0 LAT=1 D=1; 1 OCC=1; 2 ADC=1 TB=1; 2.5 ADC=0 D=0' };
const DOOR_SIGNALS = { D: 'DOOR_CLOSED', OBS: 'DOOR_OBSTRUCTED', ISO: 'DOOR_ISOLATED' };

/**
 * Reads `seconds SIGNAL=level ...; ...` into [milliseconds, levels], for two doors. `A` is people boarding, and `S` all
 * shut with the code sent. `D` is both doors' contacts, and `D1`, `OBS1` and `ISO1` are door 1's signals.
 */
export function stepsOf(text) {
  const whole = Object.entries(MACROS).reduce(
    (so, [name, steps]) => so.replace(new RegExp(`^${name}\\b`), steps),
    text,
  );
  return whole.split(';').map((step) => {
    const [seconds, ...changes] = step.trim().split(' ');
    const levels = changes.flatMap((change) => {
      const [name, level] = change.split('=');
      const [, short, door] = /^(D|OBS|ISO)(\d?)$/.exec(name) ?? [];
      const names = short ? (door ? [door] : [1, 2]).map((each) => `${DOOR_SIGNALS[short]}_${each}`) : [name];
      return names.map((each) => [each, Number(level)]);
    });
    return [Math.round(seconds * 1000), Object.fromEntries(levels)];
  });
}

export const csvOf = (text) =>
  SIGNAL_CSV_HEADER +
  stepsOf(text)
    .map(([t, levels]) => formatSignalRows(t, levels))
    .join('');
