import { isInput } from '../../src/base/signals/names.js';

/** Records from lines such as `2000 TB ADC !ATC`: a time, then the signals that rise and (with !) fall. */
export function script(text) {
  return text
    .trim()
    .split(/\s*[\n|]\s*/)
    .flatMap((line) => {
      const [time, ...words] = line.split(/\s+/);
      const t = Number(time);
      if (words[0] === 'press') return [{ t, kind: 'button', button: 'close' }];
      if (words[0] === 'written') return [{ t, kind: 'written', device: 'io', set: { ATC: 1 } }];
      const sets = { inputs: {}, outputs: {} };
      for (const word of words) {
        const name = word.replace('!', '');
        sets[isInput(name) ? 'inputs' : 'outputs'][name] = word === name ? 1 : 0;
      }
      return Object.entries(sets).flatMap(([kind, set]) => (Object.keys(set).length ? [{ t, kind, set }] : []));
    });
}

export const headerWith = ({ signalRoomDelay = 0, ...rig } = {}) => ({
  format: 'psdctl-trace',
  version: 1,
  time: 'virtual',
  rig: {
    name: 'Test',
    line: 5,
    close: 'sequential',
    doors: 1,
    doorOrders: 'common',
    timing: { dwell: 20_000, signalRoomDelay, followTimeout: 5000, reopenConfirm: 500, retryWait: 2000 },
    devices: [],
    simulated: [],
    ...rig,
  },
});

export const REST = `0 !OCC !TB !ADC LAT !HDO !GAP !RESET !STALE !CLOSE_REQ DOOR_CLOSED_1 ZSR !ODR !ODL !PSD_OPEN PSD_CLOSE PADC ATC`;

/** A train arrives, and both sets of doors open. */
export const DWELL = `${REST}
  1000 OCC
  2000 TB ADC !ZSR !ATC !PADC !PSD_CLOSE ODR ODL PSD_OPEN
  2100 !ADC !DOOR_CLOSED_1`;

export const CLOSES = '10000 ADC !ODR !ODL !PSD_OPEN PSD_CLOSE ZSR';

/** A whole stop with the old five seconds in it. */
export const LEGACY_STOP = `${DWELL} | 7000 press | ${CLOSES} | 13000 DOOR_CLOSED_1 PADC | 15000 ATC | 17000 !TB !ADC | 20000 !OCC`;

export const traceText = (header, records) => [header, ...records].map((line) => `${JSON.stringify(line)}\n`).join('');
