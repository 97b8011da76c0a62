// A rig file says how a bench is wired: its devices, the terminal of each signal, and what is simulated. This file
// loads one, checks it, and fills in its defaults.

import { dirname, resolve } from 'node:path';
import { InputError, placed } from '../../base/errors.js';
import { checkAgainst, type Locate, type Located } from '../../base/files/check.js';
import { readYaml } from '../../base/files/yaml.js';
import { type ControlSettings, settingsOf, timingFor } from '../../base/platform/settings.js';
import { PLANT_PARTS } from '../../base/signals/catalogue.js';
import { doorOf, type InputName, inputsWhere, isOutput, isPermissive, plantInputs } from '../../base/signals/names.js';
import { formatSignalRanges, parseSignalRange } from '../../base/signals/ranges.js';
import type { RigSummary } from '../../base/trace/records.js';
import type { DeviceContext } from '../../devices/device.js';
import { canEmulate } from '../../world/emulated/emulators.js';
import type { PlantSettings } from '../../world/plant/settings.js';
import { type Connections, connect, type RigDevice, type Side } from './connections.js';
import type { RigDefinition } from './definition.js';
import { manualNumberWarnings, refuseManualNumbers } from './manual-numbers.js';
import { type RigFile, rigSchema } from './schema.js';

/** A rig file, checked and with its defaults filled in. */
export interface Rig extends ControlSettings, Connections {
  name: string;
  /** The folder that the rig's relative paths start from. */
  folder: string;
  /** The inputs that the plant simulates. */
  simulated: InputName[];
  plant: PlantSettings;
  /** Set when the rig's devices are fakes, and the plant drives their terminals. */
  emulated?: true;
}

/** Reads a rig file. With `inPart`, needed inputs may be missing, because the caller will not run the controller. */
export function loadRig(file: string, inPart = false): Rig {
  const located = readYaml(file, rigSchema);
  refuseManualNumbers(located);
  try {
    return resolveRig(located, dirname(resolve(file)), inPart);
  } catch (error) {
    if (!(error instanceof InputError) || !couldBePlant(file)) throw error;
    throw new InputError(error.problem, `${error.mend} If this is the plant's side, give it as --wires.`, error.place);
  }
}

function couldBePlant(file: string): boolean {
  try {
    const wired = loadPlantRig(file).devices.flatMap(({ wires }) => wires.map(({ signal }) => signal));
    return wired.includes('TB') && wired.includes('ATC');
  } catch {
    return false;
  }
}

/** Reads a rig file for `plant --wires`. The directions are reversed: TB is an output, and ATC is an input. */
export function loadPlantRig(file: string): Rig {
  const located = readYaml(file, rigSchema);
  refuseManualNumbers(located);
  return resolveRig({ ...located, value: { ...located.value, simulate: [] } }, dirname(resolve(file)), true, 'plant');
}

export function defineRig(definition: RigDefinition<string, string> = {}): Rig {
  return resolveRig(
    checkAgainst(rigSchema, { version: 1, ...definition }, () => ({ file: 'rig' })),
    process.cwd(),
  );
}

function resolveRig({ value: file, at }: Located<RigFile>, folder: string, inPart = false, side?: Side): Rig {
  const connections = connect(file, at, side);
  const wired = new Set(connections.devices.flatMap(({ wires }) => wires.map(({ signal }) => signal)));
  const simulated = simulatedInputs(file, wired, at);

  const missing = inputsWhere(file.doors, ({ needed }) => needed).filter(
    (input) => !wired.has(input) && !simulated.includes(input),
  );
  if (missing.length && !inPart) {
    const names = formatSignalRanges(missing);
    const fewerDoors = missing.some(doorOf)
      ? ` This rig has "doors: ${file.doors}"; one circuit through every door's switch is "doors: 1".`
      : '';
    throw new InputError(
      `nothing gives the needed input ${names}`,
      `Wire it under "signals", or have the plant stand in with "simulate: [${names}]".${fewerDoors}`,
      at('signals'),
    );
  }

  const ownOrder = [...wired].find((signal) => isOutput(signal) && doorOf(signal));
  if (ownOrder && file.doorOrders === 'common') {
    throw new InputError(`${ownOrder} is wired, but doorOrders is common`, 'Make it per-door.', at('doorOrders'));
  }
  const { name, plant, doorOrders = ownOrder ? 'per-door' : 'common' } = file;
  const settings = settingsOf({ ...file, doorOrders, timing: timingFor(file.close, file.timing) });
  return { name, folder, ...settings, plant, simulated, ...connections };
}

/**
 * A part of the plant, such as `train`, simulates those of its inputs that are not wired. An input that is listed by
 * its own name must not be wired.
 */
function simulatedInputs(file: RigFile, wired: ReadonlySet<string>, at: Locate): InputName[] {
  const named = file.simulate.flatMap((written, index) =>
    placed(at('simulate', index), () => {
      const inputs = inputsNamed([written], file.doors);
      const both = !partNamed(written, file.doors) && inputs.find((input) => wired.has(input));
      if (both) throw new InputError(`${both} is both wired and simulated`, 'Keep one.');
      return inputs;
    }),
  );
  const all = inputsNamed(['all'], file.doors);
  if (Object.keys(file.devices).length === 0) return all;
  return all.filter((input) => named.includes(input) && !wired.has(input));
}

function partNamed(written: string, doors: number): InputName[] | undefined {
  const name = written.trim().toLowerCase();
  if (name === 'all') return plantInputs(doors);
  return PLANT_PARTS.some((part) => part === name) ? plantInputs(doors, [name]) : undefined;
}

/** The inputs that a `simulate` list stands for. */
export function inputsNamed(list: readonly string[], doors: number): InputName[] {
  const all = plantInputs(doors);
  return list.flatMap(
    (written) =>
      partNamed(written, doors) ??
      parseSignalRange(written, doors).map((signal) => {
        const input = all.find((each) => each === signal);
        if (input) return input;
        throw new InputError(`the plant cannot give ${signal}`, 'Name an input, or train, track, doors or staff.');
      }),
  );
}

/**
 * Returns the same rig with no hardware. "(emulated)" is added to its name, so that every display of the rig says so.
 */
export function emulated(rig: Rig): Rig {
  const wired = rig.devices.filter(canEmulate).flatMap(({ wires }) => wires.map(({ signal }) => signal));
  const simulated = plantInputs(rig.doors).filter((input) => wired.includes(input) || rig.simulated.includes(input));
  return { ...rig, name: `${rig.name} (emulated)`, simulated, emulated: true };
}

export function summarise(rig: Rig): RigSummary {
  const { name, simulated } = rig;
  const devices = rig.devices.map(({ name, kind, settings, wires }) => ({
    name,
    type: settings.type,
    endpoint: kind.endpoint(settings),
    signals: wires.map(({ signal }) => signal),
  }));
  return { name, ...settingsOf(rig), devices, simulated, ...(rig.emulated && { emulated: true }) };
}

/** Whether the device is hardware, and does not exist only in memory. */
export const isReal = ({ kind, settings }: RigDevice): boolean => kind.hardware(settings).cable !== undefined;

/** What to tell the person at the bench before anything moves. */
export function warningsFor(rig: Rig, context: Pick<DeviceContext, 'gpioBinding'> = {}): string[] {
  const holding = rig.devices.flatMap(({ name, kind, settings, wires }) => {
    const held = wires.map(({ signal }) => signal).filter(isPermissive);
    if (!held.length || !kind.holdsOutputs(settings)) return [];
    return `${name} is not known to have a watchdog, so it will hold ${formatSignalRanges(held)} if this computer dies. Feed those relays through one that drops by itself.`;
  });
  const own = rig.devices.flatMap((device) => device.kind.warnings?.(device, context) ?? []);
  const orderless =
    rig.close === 'matched' &&
    !rig.simulated.includes('ADC') &&
    !rig.devices.some(({ wires }) => wires.some(({ signal }) => signal === 'TRAIN_CLOSE'));
  const matching = orderless
    ? ['The close is matched, but TRAIN_CLOSE is not wired. The train gets no order, so the PSDs may lock first.']
    : [];
  return [...rig.devices.flatMap(manualNumberWarnings), ...own, ...holding, ...matching];
}
