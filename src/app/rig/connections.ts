import { didYouMean, InputError, type Place, placed, quoted } from '../../base/errors.js';
import type { Locate } from '../../base/files/check.js';
import { sameWord } from '../../base/files/tidy.js';
import { HEALTH_INPUTS } from '../../base/signals/catalogue.js';
import { backContactOf, HEARTBEAT, isDriven, isEmpty, isOutput, type OutputName } from '../../base/signals/names.js';
import { parseSignalRange } from '../../base/signals/ranges.js';
import { type DeviceKind, type DeviceSpec, strayKey, type Wire } from '../../devices/device.js';
import { DEVICE_KINDS } from '../../devices/kinds.js';
import type { Connection, RigFile } from './schema.js';

export interface RigWire extends Wire {
  /** The terminal's name, such as `coil 3`. */
  terminal: string;
  debounceMs: number;
}

export interface RigDevice extends DeviceSpec {
  kind: DeviceKind;
  wires: RigWire[];
}

export interface Connections {
  devices: RigDevice[];
  /** For each relay whose back contact is wired, the milliseconds that the contact may take to follow. */
  feedback: Map<OutputName, number>;
}

/** Whose I/O a rig file describes. The plant's I/O drives the controller's inputs, and reads its outputs. */
export type Side = 'controller' | 'plant';

/** Assigns each of the file's signals to a terminal, and refuses wiring that cannot be right. */
export function connect(file: RigFile, at: Locate, side: Side = 'controller'): Connections {
  const devices = Object.entries(file.devices).flatMap(([name, settings]) =>
    DEVICE_KINDS.filter((kind) => kind.settings.shape.type.value === settings.type).map((kind) => ({
      name,
      kind,
      settings,
      wires: [],
    })),
  ) as RigDevice[];
  const feedback = new Map<OutputName, number>();
  const wiredAt = new Map<string, Place>();
  const onTerminal = new Map<string, RigWire>();

  function land(signal: string, connection: Connection, offset: number, place: Place, debounceMs = 0): void {
    const earlier = wiredAt.get(signal);
    if (earlier) throw new InputError(`${signal} is wired twice, first on line ${earlier.line}`, 'Keep one.', place);
    wiredAt.set(signal, place);
    const device = deviceNamed(devices, connection.device, place);
    const { device: _, invert, within: __, debounce: ___, feedback: ____, ...first } = connection;
    const direction = isDriven(signal) === (side === 'controller') ? 'output' : 'input';
    const unfit = side === 'plant' && unfitForPlant(signal, connection, device);
    if (unfit) throw new InputError(`the plant's side of the wires cannot have ${unfit}`, 'Remove it.', place);
    const address = placed(place, () => device.kind.along(first, offset));
    const wire: Wire = { ...first, ...address, signal, direction, invert };
    const landed = { ...wire, debounceMs, terminal: placed(place, () => device.kind.terminal(device.settings, wire)) };

    const stray = !isEmpty(device.kind.address) && strayKey(wire, device.kind.address);
    if (stray) throw new InputError(`a ${device.settings.type} device has no "${stray}"`, 'Remove it.', place);
    const key = `${device.settings.type} ${device.kind.endpoint(device.settings)} ${landed.terminal}`;
    const other = onTerminal.get(key);
    // One switch may feed two inputs, but an output cannot share its terminal.
    if (other && (direction === 'output' || other.direction === 'output')) {
      throw new InputError(
        `${signal} and ${other.signal} (line ${wiredAt.get(other.signal)?.line}) are both on ${landed.terminal} of ${device.name}`,
        'Give each output an address of its own.',
        place,
      );
    }
    onTerminal.set(key, landed);
    device.wires.push(landed);
  }

  for (const [written, entry] of Object.entries(file.signals)) {
    const place = at('signals', written);
    if (sameWord(written, HEARTBEAT)) {
      const misplaced = (['debounce', 'feedback'] as const).find((key) => entry[key] !== undefined);
      if (misplaced) throw new InputError(`${HEARTBEAT} cannot have ${misplaced}`, 'Remove it.', place);
      land(HEARTBEAT, entry, 0, place);
      continue;
    }
    parseSignalRange(written, file.doors, place).forEach((signal, offset) => {
      if (HEALTH_INPUTS.some((name) => name === signal)) {
        throw new InputError(`${signal} is worked out by the bench, and cannot be wired`, 'Remove it.', place);
      }
      const misplaced = isOutput(signal) ? 'debounce' : 'feedback';
      if (entry[misplaced] !== undefined) {
        const kind = isOutput(signal) ? 'an output' : 'an input';
        throw new InputError(`${signal} is ${kind}, so cannot have ${misplaced}`, 'Remove it.', place);
      }
      land(signal, entry, offset, place, entry.debounce);
      if (!entry.feedback || !isOutput(signal)) return;
      land(backContactOf(signal), entry.feedback, offset, at('signals', written, 'feedback'));
      feedback.set(signal, entry.feedback.within);
    });
  }
  checkNeighbours(devices, at);
  return { devices, feedback };
}

function unfitForPlant(signal: string, connection: Connection, { kind, settings }: RigDevice): string | undefined {
  if (isEmpty(kind.address)) return `a ${settings.type} device`;
  return signal === HEARTBEAT
    ? signal
    : (['debounce', 'feedback'] as const).find((key) => connection[key] !== undefined);
}

function deviceNamed(devices: RigDevice[], name: string, place: Place): RigDevice {
  const device = devices.find((each) => sameWord(each.name, name));
  if (device) return device;
  const names = devices.map((each) => each.name);
  const mend = names.length ? didYouMean(name, names) : 'Add it under "devices".';
  const plant = sameWord(name, 'plant') ? 'To simulate an input, list it under "simulate".' : undefined;
  throw new InputError(`there is no device ${quoted(name)}`, plant ?? mend, place);
}

function checkNeighbours(devices: RigDevice[], at: Locate): void {
  devices.forEach((device, index) => {
    const place = at('devices', device.name);
    const earlier = devices.slice(0, index);
    const port = device.kind.port?.(device.settings);
    const rival = port && earlier.find(({ kind, settings }) => kind !== device.kind && kind.port?.(settings) === port);
    if (rival) {
      throw new InputError(
        `${device.name} and ${rival.name} both open ${quoted(port)}`,
        'Give each its own port.',
        place,
      );
    }
    const siblings = earlier.filter(({ kind }) => kind === device.kind);
    placed(place, () => device.kind.check?.(device, siblings));
  });
}
