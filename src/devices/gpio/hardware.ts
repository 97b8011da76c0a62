import type { Hardware } from '../../base/schematic/hardware.js';
import { drawInputs } from '../../base/schematic/inputs.js';
import { drawModuleOutputs, drawRelayBoards, relayBoardParts } from '../../base/schematic/outputs.js';
import { X } from '../../base/schematic/sheet.js';
import { pinCircuit, type RelayOutput, relaysOf, switchesOf, type Terminal } from '../../base/schematic/terminals.js';
import type { PinWire } from '../pin-keys.js';
import { type GpioSettings, HATS, HEADER } from './settings.js';

/** GPIO 0 to 8 are pulled up at boot, and the rest down. */
const LAST_PULLED_UP = 8;
/** The Pi has its own 1.8 kΩ pull-ups on these pins. */
const I2C_PINS = [2, 3];

export function header({ profile }: GpioSettings): Hardware<PinWire> {
  const hat = profile && HATS[profile];
  const channelOf = (pin: number) => (hat?.pins.indexOf(pin) ?? -1) + 1;
  const offHat = (terminals: Terminal[]) => relaysOf(terminals).filter(({ position }) => !channelOf(position));
  return {
    title: hat ? `Raspberry Pi with a ${hat.title}` : "Raspberry Pi's header",
    cable: { plug: 'Header' },
    note: 'A GPIO pin takes 3.3 V, and 5 V destroys it. The number in brackets is its place on the header.',
    circuit(wire, landed) {
      const pin = Number(wire.pin);
      const marking = channelOf(pin)
        ? `CH${channelOf(pin)}, GPIO${pin}`
        : `GPIO${pin}${HEADER[pin] ? ` (${HEADER[pin]})` : ''}`;
      return pinCircuit(wire, { ...landed, marking, position: pin }, '3V3');
    },
    parts: (terminals) => [...(hat ? [hat.title] : []), ...relayBoardParts(offHat(terminals), '3.3 V inputs')],
    cautions: (permissive, all) => [
      [
        'boot-pull',
        offHat(permissive).filter(
          ({ trigger, position }: RelayOutput) => trigger === 'high' && position <= LAST_PULLED_UP,
        ),
        (names) => `${names} may pick while the Pi starts, as it pulls GPIO 0 to 8 up. Use a higher pin.`,
      ],
      [
        'fixed-pull',
        switchesOf(all).filter(({ resistor, position }) => resistor === 'pull-down' && I2C_PINS.includes(position)),
        (names) =>
          `${names} would always read high, as the Pi has its own pull-ups on GPIO 2 and 3. Use another pin, or "pullup".`,
      ],
      [
        'held-output',
        permissive,
        (names) => `${names} would stay on if psdctl hung, or on most Pis if it died. Wire HEARTBEAT to a timer relay.`,
      ],
    ],
    draw(sheet, top, terminals, marks) {
      const onHat = relaysOf(terminals).filter(({ position }) => channelOf(position));
      let below = top;
      if (hat && onHat.length) {
        const { lastRow, bottom } = drawModuleOutputs(sheet, top + 20, onHat, marks, false);
        sheet.body([X.arduinoEdge, top], [X.outputEdge, lastRow + 20]);
        sheet.text([(X.arduinoEdge + X.outputEdge) / 2, top + 18], hat.title, 'name', 'middle');
        below = bottom + 20;
      }
      const boards = drawRelayBoards(sheet, below, offHat(terminals), marks, '3V3');
      const lastRow = offHat(terminals).length ? boards.lastRow : top;
      const edge = Math.max(drawInputs(sheet, top + 26, switchesOf(terminals), marks), lastRow) + 20;
      sheet.body([X.device, top], [X.arduinoEdge, edge]);
      sheet.text([(X.device + X.arduinoEdge) / 2, top + 18], 'Raspberry Pi', 'name', 'middle');
      return Math.max(edge, boards.bottom);
    },
  };
}
