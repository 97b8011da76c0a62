import { ARDUINO, BUTTON, type Hardware, type Marks, messageBox, times } from '../../base/schematic/hardware.js';
import { drawInputs } from '../../base/schematic/inputs.js';
import { type Sheet, X } from '../../base/schematic/sheet.js';
import { joint, lamp, resistor, terminal } from '../../base/schematic/symbols.js';
import type { SwitchInput, Terminal } from '../../base/schematic/terminals.js';
import type { Wire } from '../device.js';
import { RECEIVER_BAUD } from './settings.js';

// The pins are those of firmware-sketches/train_transmitter and platform_receiver.
const RADIO_WIRES = [
  ['D2', 'TXD'],
  ['D3', 'RXD'],
  ['5V', 'VCC'],
  ['GND', 'GND'],
] as const;
const BUTTONS = [
  [4, 'CLOSE_REQ'],
  [5, 'REOPEN_REQ'],
] as const;
const LAMPS = [
  ['D6', 'Link ready'],
  ['D7', 'PSDs open'],
  ['D8', 'PSDs closed'],
  ['D9', 'Fault'],
] as const;

const ORDERS = [
  ['D10', 'Close doors'],
  ['D11', 'Reopen doors'],
] as const;

const RADIO_HEIGHT = 110;
const AERIAL = X.outputEdge + 40;

/** On a bench, LEDs stand in for the train's door relays. */
const lampsFor = (terminals: Terminal[]) => [
  ...LAMPS,
  ...(terminals.some(({ signal }) => signal === 'TRAIN_CLOSE') ? ORDERS : []),
];

export const RADIO_PAIR: Hardware<Wire> = {
  title: 'Arduino with the platform_receiver sketch',
  cable: { plug: 'USB', framing: `${RECEIVER_BAUD} 8N1` },
  circuit: messageBox(X.device).circuit,
  parts: (terminals) => [
    ...times(2, ARDUINO),
    ...times(2, 'Transparent UART radio, 5 V, 9,600 baud, on a band that you may use'),
    "Battery for the train's transmitter: 4 to 6 AA cells on VIN, or a power bank with an always-on mode, as most switch off under a Nano's load",
    ...times(2, BUTTON),
    ...times(lampsFor(terminals).length, 'LED with a 330 Ω resistor'),
  ],
  draw,
};

/** Draws the platform's receiver, and the train's transmitter below it. Returns the y of the lower edge. */
function draw(sheet: Sheet, top: number, terminals: Terminal[], marks: Marks): number {
  sheet.body([X.device, top], [X.arduinoEdge, top + RADIO_HEIGHT]);
  drawRadio(sheet, top, 'Receiver');
  const train = top + RADIO_HEIGHT + 50;
  sheet.text([X.device, train - 10], 'On the train: the train_transmitter sketch, on its own battery', 'note');
  drawRadio(sheet, train, 'Transmitter');
  sheet.down(AERIAL + 24, top + 36, train + 44, 'air');
  sheet.text([AERIAL + 34, train - 40], 'Authenticated with the link key', 'note');

  const buttons = BUTTONS.filter(([, signal]) => terminals.some((each) => each.signal === signal)).map(
    ([pin, signal]): SwitchInput => ({
      circuit: 'switch',
      signal,
      terminal: `pin ${pin}`,
      marking: `D${pin}`,
      position: pin,
      common: 'GND',
      resistor: 'pull-up',
      madeAt: 1,
    }),
  );
  drawInputs(sheet, train + RADIO_HEIGHT - 6, buttons, marks);
  const bottom = drawLamps(sheet, train + RADIO_HEIGHT + 26, lampsFor(terminals)) + 18;
  sheet.body([X.device, train], [X.arduinoEdge, bottom]);
  return bottom;
}

function drawRadio(sheet: Sheet, top: number, role: string): void {
  sheet.text([(X.device + X.arduinoEdge) / 2, top + 18], role, 'name', 'middle');
  sheet.body([X.board, top], [X.outputEdge, top + RADIO_HEIGHT]);
  sheet.text([(X.board + X.outputEdge) / 2, top + 18], 'UART radio, 9,600 baud', 'name', 'middle');
  for (const [index, [pin, name]] of RADIO_WIRES.entries()) {
    const y = top + 38 + 19 * index;
    sheet.across(X.arduinoEdge, X.board, y);
    terminal(sheet, [X.arduinoEdge, y], 'right', pin);
    terminal(sheet, [X.board, y], 'left', name);
  }
  sheet.shape([X.outputEdge, top + 64], `H${AERIAL}v-30m-9 0l9 13l9 -13`);
}

function drawLamps(sheet: Sheet, top: number, lamps: ReturnType<typeof lampsFor>): number {
  const ground = top + 26 * lamps.length;
  for (const [index, [pin, name]] of lamps.entries()) {
    const y = top + 26 * index;
    sheet.across(X.arduinoEdge, X.outputEdge, y);
    terminal(sheet, [X.arduinoEdge, y], 'right', pin);
    resistor(sheet, [X.board, y]);
    sheet.text([X.board + 16, y - 4], '330 Ω', 'small');
    lamp(sheet, [X.board + 100, y]);
    sheet.text([X.outputEdge + 12, y + 4], `${name} LED`);
    if (index) joint(sheet, [X.outputEdge, y]);
  }
  sheet.wire([
    [X.outputEdge, top],
    [X.outputEdge, ground],
    [X.arduinoEdge, ground],
  ]);
  terminal(sheet, [X.arduinoEdge, ground], 'right', 'GND');
  return ground;
}
