import type { Finding } from '../../base/schematic/hardware.js';
import { levelIfBroken, type Terminal } from '../../base/schematic/terminals.js';
import { groupsOf } from '../../base/signals/groups.js';
import { factsOf, familyOf, isPermissive } from '../../base/signals/names.js';
import { formatSignalRanges } from '../../base/signals/ranges.js';
import type { RigDevice } from '../rig/connections.js';

/** A warning about wiring that would not fail safe. */
export interface Caution {
  kind: string;
  device: string;
  signals: string[];
  text: string;
}

export function cautionsFor(device: RigDevice, terminals: readonly Terminal[]): Caution[] {
  const permissive = terminals.filter(({ circuit, signal }) => circuit === 'relay' && isPermissive(signal));
  const findings: Finding[] = [
    ...brokenWires(terminals),
    ...sharedTerminals(terminals),
    [
      'dead-module',
      permissive.filter((terminal) => levelIfBroken(terminal) === 1),
      (names) =>
        `${names} would come on if ${device.name} lost its power, as "invert" feeds the load through a normally closed contact. Use the normally open one, and remove "invert".`,
    ],
    [
      'held-output',
      device.kind.holdsOutputs(device.settings) ? permissive : [],
      (names) =>
        `${names} would stay on if the host died or its cable were cut, as ${device.name} is not known to have a watchdog. Use an Arduino with relay_io for these, or a module with a watchdog and "watchdog: true".`,
    ],
    ...(device.kind.hardware(device.settings).cautions?.(permissive, terminals) ?? []),
  ];
  return findings
    .filter(([, found]) => found.length)
    .map(([kind, found, text]) => {
      const signals = found.map(({ signal }) => signal);
      return { kind, device: device.name, signals, text: text(formatSignalRanges(signals)) };
    });
}

function brokenWires(terminals: readonly Terminal[]): Finding[] {
  const unsafe = terminals.filter(
    (terminal) => terminal.circuit === 'switch' && levelIfBroken(terminal) !== factsOf(terminal.signal).safe,
  );
  return groupsOf(unsafe, ({ signal }) => familyOf(signal)).map((family) => {
    const { when, safe } = factsOf(family[0].signal);
    const permitting = when[safe ? 0 : 1];
    return [
      'broken-wire',
      family,
      (names) =>
        `${names} would read "${permitting}" with a broken wire or a dead input. Use a contact that is made when ${permitting}, and reverse "invert".`,
    ];
  });
}

/** One contact cannot prove two things, because a fault that makes one signal permissive does the same to the other. */
function sharedTerminals(terminals: readonly Terminal[]): Finding[] {
  const switches = terminals.filter(({ circuit }) => circuit === 'switch');
  return groupsOf(switches, ({ terminal }) => terminal)
    .filter((sharing) => sharing.length > 1)
    .map((sharing) => [
      'shared-terminal',
      sharing,
      (names) =>
        `${names} share ${sharing[0].terminal}, so one fault falsifies them all. Give each a contact of its own.`,
    ]);
}
