// `psdctl wiring` tells a person how to wire a rig. This file works out the plan of cables, terminals and cautions,
// from which the table, the parts list and the diagram are all drawn.

import type { Hardware, Marks } from '../../base/schematic/hardware.js';
import { directionOf, type Terminal } from '../../base/schematic/terminals.js';
import { groupsOf } from '../../base/signals/groups.js';
import { HEARTBEAT } from '../../base/signals/names.js';
import { formatSignalRanges } from '../../base/signals/ranges.js';
import type { RigDevice } from '../rig/connections.js';
import type { Rig } from '../rig/rig.js';
import { type Caution, cautionsFor } from './cautions.js';

export interface PlannedDevice {
  name: string;
  type: string;
  hardware: Hardware;
  /** What the device is, and where the host finds it. */
  description: string;
  terminals: Terminal[];
}

/** A rig as it stands on the bench. The table, the parts list and the diagram are all drawn from this. */
export interface Plan extends Marks {
  name: string;
  summary: string;
  /** The devices on each of the host's cables. Only an RS-485 bus has several. */
  cables: [PlannedDevice, ...PlannedDevice[]][];
  cautions: Caution[];
  simulated: string[];
}

export function planFor(rig: Rig): Plan {
  const buses = groupsOf(rig.devices, (device) => device.kind.port?.(device.settings) ?? device);
  const cautions: Caution[] = [];
  const timed = rig.devices.some(({ wires }) => wires.some(({ signal }) => signal === HEARTBEAT));
  const cables = buses.map((bus) =>
    bus.map((device): PlannedDevice => {
      const { name, kind, settings } = device;
      const hardware = kind.hardware(settings);
      const terminals = terminalsOf(device);
      const { title, cable } = hardware;
      const description = [title, cable && kind.endpoint(settings), cable?.framing].filter(Boolean).join(', ');
      cautions.push(...cautionsFor(device, terminals).filter(({ kind }) => !timed || kind !== 'held-output'));
      return { name, type: settings.type, hardware, description, terminals };
    }),
  ) as Plan['cables'];
  const summary = `Line ${rig.line}, ${rig.doors === 1 ? '1 door' : `${rig.doors} doors`}, ${rig.close} close`;
  return {
    name: rig.name,
    summary,
    cables,
    proved: new Set(rig.feedback.keys()),
    timed,
    cautions,
    simulated: rig.simulated,
  };
}

export function simulatedNote({ simulated }: Plan): string[] {
  return simulated.length ? [`Simulated, so not wired: ${formatSignalRanges(simulated)}.`] : [];
}

/** The circuit that each of a device's wires implies: inputs, then outputs, each in the terminals' order. */
export function terminalsOf({ kind, settings, wires }: RigDevice): Terminal[] {
  const isOutput = (terminal: Terminal) => Number(directionOf(terminal) === 'output');
  return wires
    .map((wire) => kind.hardware(settings).circuit(wire, { signal: wire.signal, terminal: wire.terminal }))
    .map(
      (each): Terminal =>
        each.signal === HEARTBEAT && each.circuit === 'relay' ? { ...each, circuit: 'pulse' } : each,
    )
    .sort((a, b) => isOutput(a) - isOutput(b) || a.position - b.position);
}
