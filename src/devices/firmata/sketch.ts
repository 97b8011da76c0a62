import { quoted } from '../../base/errors.js';
import { until } from '../../base/time/until.js';
import type { ProbeContext } from '../device.js';
import { Port, type PortSettings } from '../serial/port.js';
import { firmataDecoder, GREETING, Messages, RELAY_SKETCH, START_SYSEX, SYSEX, sketchIn } from './messages.js';

/**
 * The greeting is repeated slowly. The bootloader and StandardFirmata's blinking take about 2 s each, and bytes sent
 * meanwhile can keep the bootloader running for longer.
 */
const GREETINGS = 4;
const GREET_EVERY_MS = 1500;

/** Returns the name of the Firmata sketch on a port, if one answers. It does not set any pin. */
async function sketchOn(settings: PortSettings, context: ProbeContext): Promise<string | undefined> {
  const messages = new Messages('board');
  let name: string | undefined;
  const port = new Port(settings, context, {
    decoder: firmataDecoder,
    opened: () => void port.write(GREETING),
    received(bytes) {
      for (const message of messages.take(bytes)) {
        if (message === 'damaged' || message[0] !== START_SYSEX || message[1] !== SYSEX.REPORT_FIRMWARE) continue;
        name = sketchIn(message);
      }
    },
    closed: () => {},
  });
  port.open();
  for (let tries = 0; tries < GREETINGS && !(await until(context, () => name !== undefined, GREET_EVERY_MS)); tries++) {
    void port.write(GREETING);
  }
  await port.close();
  return name;
}

export async function identify(settings: PortSettings, context: ProbeContext) {
  const sketch = (await sketchOn(settings, context)) ?? null;
  const warning = `It runs ${quoted(sketch)}, which may hold its outputs if the host dies, and pull in active-low relays at each reset. Upload the relay_io sketch.`;
  return { sketch, warnings: sketch === null || sketch === RELAY_SKETCH ? [] : [warning] };
}

export async function searchBauds(settings: PortSettings, context: ProbeContext) {
  for (const baud of [57_600, 115_200, 9600].filter((each) => each !== settings.baud)) {
    if (await sketchOn({ ...settings, baud }, context)) return { baud };
  }
  return undefined;
}
