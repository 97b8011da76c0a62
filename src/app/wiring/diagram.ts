import type { Hardware } from '../../base/schematic/hardware.js';
import { drawTimerRelay } from '../../base/schematic/outputs.js';
import { Sheet, X } from '../../base/schematic/sheet.js';
import { cautionMarks } from '../../base/schematic/symbols.js';
import { type Plan, type PlannedDevice, simulatedNote } from './plan.js';

/** How far below a device's upper edge its cable comes in. */
const SOCKET = 16;
const BETWEEN_DEVICES = 40;

const KEY = [
  'Contacts are drawn with every signal at 0 and every relay down. Wires join only at a dot. One load supply serves the whole rig.',
  'A load on a normally open (NO) contact goes off when a supply, a wire or the relay coil fails. Put a diode across each DC coil.',
];

/** The wiring diagram, as an SVG file. */
export function diagramOf(plan: Plan): string {
  const sheet = new Sheet();
  const underTitle = sheet.paragraph([X.host, 32], plan.name, 'title') - 8;
  const top = sheet.paragraph([X.host, underTitle], plan.summary, 'note');
  let y = top;
  for (const cable of plan.cables) y = drawCable(sheet, y, cable, plan);
  y = Math.max(y - BETWEEN_DEVICES / 2, top + 60);
  sheet.body([X.host, top], [X.hostEdge, y]);
  sheet.text([(X.host + X.hostEdge) / 2, top + 22], 'Host', 'name', 'middle');
  sheet.text([(X.host + X.hostEdge) / 2, top + 38], 'psdctl', 'small', 'middle');

  y += 30;
  for (const [index, { text }] of plan.cautions.entries()) {
    cautionMarks(sheet, [X.host + 11, y - 3], [index + 1]);
    y = sheet.paragraph([X.host + 32, y], text) + 10;
  }
  const devices = plan.cables.flat();
  const key = [
    ...(devices.some(({ terminals }) => terminals.some(({ circuit }) => circuit !== 'message')) ? KEY : []),
    ...new Set(devices.flatMap(({ hardware }) => hardware.note ?? [])),
  ];
  for (const note of [...simulatedNote(plan), ...key]) y = sheet.paragraph([X.host, y], note, 'note') + 2;
  return sheet.toSvg(`Wiring of ${plan.name}`, y);
}

/** Draws the devices on one of the host's cables. An RS-485 bus goes in and out of each unit in turn. */
function drawCable(sheet: Sheet, start: number, devices: PlannedDevice[], plan: Plan): number {
  let y = start;
  let leftAt: number | undefined;
  for (const device of devices) {
    const underName = sheet.paragraph([X.heading, y + 16], device.name, 'heading') - 4;
    const top = sheet.paragraph([X.heading, underName], device.description, 'note') - 2;
    const socket = top + SOCKET;
    if (leftAt === undefined) drawFromHost(sheet, socket, device.hardware);
    else {
      sheet.down(X.bus, leftAt, socket, 'cable');
      sheet.across(X.bus - 1.5, X.device, socket, 'cable');
    }
    if (device.hardware.cable?.bus) {
      leftAt = socket + 22;
      sheet.text([X.device + 9, socket + 4], 'A, B, GND');
      sheet.text([X.device + 9, leftAt + 4], device === devices.at(-1) ? 'A to B' : 'A, B, GND');
      if (device === devices.at(-1)) drawTerminator(sheet, leftAt);
      else sheet.across(X.bus - 1.5, X.device, leftAt, 'cable');
    }
    y = device.hardware.draw(sheet, top, device.terminals, plan) + BETWEEN_DEVICES;
    const pulse = device.terminals.find((terminal) => terminal.circuit === 'pulse');
    if (pulse) y = drawTimerRelay(sheet, y - BETWEEN_DEVICES / 2, device.name, pulse) + BETWEEN_DEVICES;
  }
  return y;
}

function drawFromHost(sheet: Sheet, y: number, { cable }: Hardware): void {
  if (!cable) return;
  const [left, right] = [X.heading, X.heading + 206];
  sheet.text([X.hostEdge + 6, y - 6], cable.plug, 'small');
  sheet.across(X.hostEdge, cable.adapter ? left : X.device, y, 'cable');
  if (!cable.adapter) return;
  sheet.body([left, y - 13], [right, y + 13]);
  sheet.text([(left + right) / 2, y + 4], cable.adapter[0], '', 'middle');
  sheet.across(right, X.device, y, 'cable');
  sheet.text([right + 10, y - 6], cable.adapter[1], 'small');
}

function drawTerminator(sheet: Sheet, y: number): void {
  sheet.shape([X.device, y - 6], 'h-24v4m0 8v4h24');
  sheet.part([X.device - 24, y], 8, 12);
  sheet.text([X.device - 34, y + 5], '120 Ω at the end of the bus', 'small', 'end');
}
