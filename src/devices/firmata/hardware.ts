import { ARDUINO, type Hardware } from '../../base/schematic/hardware.js';
import { drawInputs } from '../../base/schematic/inputs.js';
import { drawRelayBoards, relayBoardParts } from '../../base/schematic/outputs.js';
import { X } from '../../base/schematic/sheet.js';
import { pinCircuit, relaysOf, switchesOf } from '../../base/schematic/terminals.js';
import type { PinWire } from '../pin-keys.js';
import { pinName } from './pins.js';
import type { FirmataSettings } from './settings.js';

export const arduino = ({ baud }: FirmataSettings): Hardware<PinWire> => ({
  title: 'Arduino with the relay_io sketch',
  cable: { plug: 'USB', framing: `${baud} 8N1` },
  circuit(wire, landed) {
    const marking = String(pinName(wire.pin ?? '')).replace(/^\d/, 'D$&');
    const landing = { ...landed, marking, position: (marking.startsWith('A') ? 1000 : 0) + Number(marking.slice(1)) };
    return pinCircuit(wire, landing, '5V');
  },
  parts(terminals) {
    const boards = relayBoardParts(relaysOf(terminals), '5 V');
    const fits = terminals.every(({ marking }) => /^(D(\d|1[0-3])|A[0-5])$/.test(marking ?? ''));
    return [fits ? ARDUINO : 'Arduino that has these pins, such as a Mega, with its USB cable', ...boards];
  },
  cautions: (permissive) => [
    [
      'led-pin',
      permissive.filter(({ marking }) => marking === 'D13'),
      (names) => `${names} would pulse at each reset, as the bootloader flashes pin 13. Use another pin.`,
    ],
  ],
  draw(sheet, top, terminals, marks) {
    const relays = drawRelayBoards(sheet, top, relaysOf(terminals), marks, '5V');
    const edge = Math.max(drawInputs(sheet, top + 26, switchesOf(terminals), marks), relays.lastRow) + 20;
    sheet.body([X.device, top], [X.arduinoEdge, edge]);
    sheet.text([(X.device + X.arduinoEdge) / 2, top + 18], 'Arduino', 'name', 'middle');
    return Math.max(edge, relays.bottom);
  },
});
