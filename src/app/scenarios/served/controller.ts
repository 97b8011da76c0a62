import { didYouMean, InputError, quoted } from '../../../base/errors.js';
import { type ControlSettings, orderedDoors } from '../../../base/platform/settings.js';
import { formatSignalRanges } from '../../../base/signals/ranges.js';
import { addressMap, type Block } from '../../../world/plant/address-map.js';
import type { Rig } from '../../rig/rig.js';

/** What the user says about their own controller. None of it can be read from the controller. */
export interface TheirController extends ControlSettings {
  /** Whether it claims to keep the hazards' rules. */
  hazards: boolean;
  /** It claims only what the published study describes, and none of this project's own rules. */
  published: boolean;
  /** The signals that the controller has, and their addresses. */
  map: Block[];
  /** The longest time from a change of an input until the outputs have followed. */
  reactionMs: number;
  /** How long to wait for the controller's first request. */
  waitMs: number;
}

const neededBy = ({ close }: Rig) => [
  ...['OCC', 'TB', 'ADC', 'DOOR_CLOSED', 'ATC', 'PSD_OPEN', 'DOOR_OPEN', 'DOOR_CLOSE'],
  ...(close === 'sequential' ? [] : ['CLOSE_REQ']),
  ...(close === 'matched' ? ['TRAIN_CLOSE'] : []),
];

/** Returns the address map with only the signals that are wired. Throws if a needed signal is not wired. */
export function mapOfWires(rig: Rig, map: readonly Block[]): Block[] {
  const wired = new Set(rig.devices.flatMap(({ wires }) => wires.map(({ signal }) => signal)));
  const needed = map.filter(({ name }) => neededBy(rig).includes(name));
  const missing = needed.flatMap(({ signals }) => signals.filter((signal) => !wired.has(signal)));
  if (missing.length) {
    const mend = `Wire it. The rig has "doors: ${rig.doors}" and "close: ${rig.close}".`;
    throw new InputError(`no stop can be run without ${formatSignalRanges(missing)}`, mend);
  }
  return map.map((block) => ({ ...block, signals: block.signals.filter((signal) => wired.has(signal)) }));
}

/** The address map, less the signals and door families that a controller lacks. */
export function mapWithout(rig: Rig, without: readonly string[]): Block[] {
  const whole = addressMap(rig.doors, orderedDoors(rig)).filter(
    ({ name }) => name !== 'TRAIN_CLOSE' || rig.close === 'matched',
  );
  const needed = neededBy(rig);
  const optional = whole.map(({ name }) => name).filter((name) => !needed.includes(name));
  const lacking = without.map((written) => {
    const name = written.trim().toUpperCase();
    if (optional.includes(name)) return name;
    if (needed.includes(name)) throw new InputError(`no stop can be run without ${name}`, 'Take it out of --without.');
    throw new InputError(`--without cannot be ${quoted(written)}`, didYouMean(written, optional));
  });
  return whole.filter(({ name }) => !lacking.includes(name));
}
