import { BUTTON } from '../../base/schematic/hardware.js';
import type { Terminal } from '../../base/schematic/terminals.js';
import { groupsOf } from '../../base/signals/groups.js';
import { factsOf, isLamp, relayOf } from '../../base/signals/names.js';
import type { Plan } from './plan.js';

type Part = { count: number; part: string };

/** Lists the parts for the host, its devices and their cables. */
export function deviceParts({ cables }: Plan): string[] {
  return [
    'Host: a Raspberry Pi or any computer with Node 20.19 or later',
    ...cables.flatMap(([first]) => first.hardware.cable?.parts ?? []),
    ...cables.flat().flatMap(({ hardware, terminals }) => hardware.parts?.(terminals) ?? []),
  ];
}

export const tallied = (wanted: string[]): Part[] =>
  groupsOf(wanted, (part) => part).map((same) => ({ count: same.length, part: same[0] }));

export const partsSection = (parts: Part[]) => ({
  title: 'Parts',
  lines: [],
  rows: [['Count', 'Part'], ...parts.map(({ count, part }) => [String(count), part])],
});

/** What to buy. Parts that several devices need are added up. */
export function partsFor(plan: Plan): Part[] {
  const devices = plan.cables.flat();
  const hasLoads = devices.some(({ terminals }) => terminals.some(({ circuit }) => circuit === 'relay'));
  return tallied([
    ...deviceParts(plan),
    ...(hasLoads ? ['Load supply, 12 or 24 V DC, with a fuse'] : []),
    ...devices.flatMap((device) =>
      // Inputs that share a terminal share its contact.
      groupsOf(device.terminals, ({ terminal }) => terminal).flatMap(([terminal]) => fieldParts(terminal, plan)),
    ),
  ]);
}

function fieldParts(terminal: Terminal, { proved }: Plan): string[] {
  const { signal } = terminal;
  if (terminal.circuit === 'message') return [];
  if (terminal.circuit === 'pulse') {
    return ['Watchdog timer relay, 0.5 s, restarted by each edge from this output, with its own supply'];
  }
  if (terminal.circuit === 'relay') {
    if (proved.has(signal)) return ['Two-pole relay for the load supply, best with guided contacts, and a coil diode'];
    return [isLamp(signal) ? 'Amber lamp for the load supply' : 'Load: a lamp, or a relay with a coil diode'];
  }
  const resistor = terminal.resistor === 'pull-down' ? ['Resistor, 10 kΩ'] : [];
  if (relayOf(signal)) return resistor;
  if (!factsOf(signal).button) return ['Switch or dry contact', ...resistor];
  return [terminal.madeAt ? BUTTON : 'Push button, normally closed', ...resistor];
}
