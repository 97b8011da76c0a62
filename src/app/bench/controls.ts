import { InputError } from '../../base/errors.js';
import { type ControlSettings, timingFor } from '../../base/platform/settings.js';
import type { Journal } from '../../core/loop/journal.js';
import type { Loop } from '../../core/loop/loop.js';
import type { OperatorSwitches } from '../../core/loop/operator.js';
import { SWITCHES } from '../../core/loop/operator.js';
import { CASES, type Command, OLD_SIGNAL_ROOM_MS } from '../../world/commands.js';
import type { Plant } from '../../world/plant/plant.js';
import type { Rig } from '../rig/rig.js';

export interface Controlled {
  rig: Rig;
  /** The object that the running controller reads, so a change to it takes effect at once. */
  settings: ControlSettings;
  switches: OperatorSwitches;
  plant: Plant | undefined;
  journal: Journal;
  loop: Pick<Loop, 'dwellCountedMs' | 'retimeDwell'>;
  level(signal: string): boolean;
}

/** A train's dwell can be changed only in its first 5 s, because by then the lamp may be about to give its warning. */
const RETIME_WITHIN_MS = 5000;

/** Turns each command into an input, a setting or a move of the plant. */
export class Controls {
  #nextSettings: Pick<ControlSettings, 'close' | 'timing'> | undefined;

  constructor(private readonly bench: Controlled) {}

  /** Throws InputError if the command is refused. */
  carryOut(command: Command): void {
    const { rig, settings, switches, plant } = this.bench;
    const { close, timing } = this.#nextSettings ?? settings;
    switch (command.action) {
      case 'hold':
      case 'override':
      case 'gapBypass':
      case 'evacuate': {
        const signal = SWITCHES[command.action];
        switches.set(signal, command.on);
        if (command.on || !switches.isHeldByWire(signal)) return;
        throw new InputError(`${signal} is still held on by its own switch`, 'Turn it off there.');
      }
      case 'reset':
        switches.pulseReset();
        return;
      case 'dwell':
        if (command.thisStop) this.#retime(command.ms);
        else this.#nextSettings = { close, timing: { ...timing, dwell: command.ms } };
        break;
      case 'case': {
        if (!rig.simulated.includes('CLOSE_REQ')) {
          throw new InputError('the cases can be compared only with a simulated train', 'Set "close" in the rig file.');
        }
        const chosen = CASES[command.name];
        const signalRoomDelay = chosen.slowSignalRoom ? rig.timing.signalRoomDelay || OLD_SIGNAL_ROOM_MS : 0;
        // Only a rig with a matched close states the stroke times. For any other rig, use those of the simulated doors.
        const strokes = rig.close !== 'matched' &&
          chosen.close === 'matched' && { psdStroke: rig.plant.psd.stroke, trainStroke: rig.plant.train.stroke };
        const next = { ...rig.timing, ...strokes, dwell: timing.dwell, signalRoomDelay };
        this.#nextSettings = { close: chosen.close, timing: timingFor(chosen.close, next) };
        break;
      }
      default:
        if (!plant) throw new InputError('nothing in this rig is simulated', 'List parts under "simulate".');
        plant.perform(command);
    }
    this.adoptSettings();
  }

  #retime(dwell: number): void {
    const { settings, journal, level, loop } = this.bench;
    // The dwell count starts only when ATC has turned off. While the controller waits for that, the count is 0.
    const counted = loop.dwellCountedMs ?? (level('ATC_UP') && !level('ZSR') ? 0 : undefined);
    const mend = 'Hold the doors, or set the dwell from the next stop.';
    if (counted === undefined || !level('TB') || !level('OCC')) throw new InputError('no dwell is being counted', mend);
    if (counted > Math.min(RETIME_WITHIN_MS, dwell))
      throw new InputError('this dwell has run too long to be changed', mend);
    this.#nextSettings ??= { close: settings.close, timing: settings.timing };
    settings.timing = { ...settings.timing, dwell };
    journal.add({ kind: 'settings', close: settings.close, timing: settings.timing });
    loop.retimeDwell();
  }

  /** Applies the waiting settings, unless a train is berthed. The bench tries this after every scan. */
  adoptSettings(): void {
    const { settings, journal, level } = this.bench;
    if (!this.#nextSettings || (level('TB') && level('OCC')) || level('STALE')) return;
    // A brief loss of TB or of OCC does not end the stop. Losing both at once does (H3).
    if (this.bench.loop.dwellCountedMs !== undefined && (level('TB') || level('OCC'))) return;
    Object.assign(settings, this.#nextSettings);
    journal.add({ kind: 'settings', ...this.#nextSettings });
    this.#nextSettings = undefined;
  }
}
