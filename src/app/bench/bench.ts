// A bench is a controller that is ready to run. This file builds one from a rig: the core's loop, the rig's drivers,
// and the plant (the simulated train and doors) for whatever is not wired.

import { InputError } from '../../base/errors.js';
import { orderedDoors, type Platform, platformOf, settingsOf } from '../../base/platform/settings.js';
import {
  backContactOf,
  type InputName,
  isDispensable,
  isPermissive,
  type Levels,
  outputNames,
  PLATFORM_OUTPUTS,
} from '../../base/signals/names.js';
import { VirtualClock } from '../../base/time/clock.js';
import { type RigSummary, TRACE_VERSION, type TraceHeader } from '../../base/trace/records.js';
import { Runner, type RunnerOptions } from '../../core/loop/runner.js';
import type { DeviceContext } from '../../devices/device.js';
import { type Command, particularsOf } from '../../world/commands.js';
import { emulate } from '../../world/emulated/emulators.js';
import { Field } from '../../world/emulated/field.js';
import type { Plant } from '../../world/plant/plant.js';
import { PlantDevice } from '../../world/plant/plant-device.js';
import { defineRig, type Rig, summarise } from '../rig/rig.js';
import { Controls } from './controls.js';

const SIMULATED_RELAY_MS = 250;

export interface BenchOptions extends RunnerOptions, Pick<DeviceContext, 'serialBinding' | 'gpioBinding' | 'frames'> {}

/** A rig that is ready to run, and the commands that can be given to it. */
export class Bench extends Runner {
  readonly header: TraceHeader & { rig: RigSummary };
  readonly rig: Rig;
  readonly plant: Plant | undefined;
  /** The simulated wiring between the plant and the fake devices. Only an emulated rig has it. */
  readonly field: Field | undefined;
  readonly #controls: Controls;

  /** Loads the drivers that the rig uses. Nothing is opened until `start`. */
  static async create(rig: Rig, options: BenchOptions): Promise<Bench> {
    const bench = new Bench(rig, options);
    const context: DeviceContext = {
      clock: options.clock,
      folder: rig.folder,
      serialBinding: options.serialBinding,
      gpioBinding: options.gpioBinding,
      frames: options.frames,
      platform: { train: () => bench.train, level: (signal) => bench.level(signal) },
    };
    for (const kind of new Set(rig.devices.map((device) => device.kind))) {
      const specs = rig.devices.filter((device) => device.kind === kind);
      const { field } = bench;
      const host = field && { clock: options.clock, train: rig.plant.train.number, moved: field.look };
      const emulation = host && (await emulate(specs, host));
      if (emulation) field?.add(specs, emulation);
      for (const device of await kind.create(specs, { ...context, ...emulation?.context })) {
        const signals = specs.find(({ name }) => name === device.name)?.wires.map(({ signal }) => signal) ?? [];
        bench.attach(device, signals, { vital: kind.vital && !signals.every(isDispensable) });
      }
    }
    return bench;
  }

  private constructor(rig: Rig, options: BenchOptions) {
    const settings = settingsOf(rig);
    const debounced = rig.devices.flatMap(({ wires }) => wires).filter(({ debounceMs }) => debounceMs > 0);
    const simulatedRelays = rig.devices.length ? [] : PLATFORM_OUTPUTS.filter(isPermissive);
    const times = {
      debounce: new Map(debounced.map(({ signal, debounceMs }) => [signal, debounceMs])),
      feedback: new Map([...rig.feedback, ...simulatedRelays.map((relay) => [relay, SIMULATED_RELAY_MS] as const)]),
    };
    super(settings, times, options);

    this.rig = rig;
    const time = options.clock instanceof VirtualClock ? 'virtual' : 'real';
    const startedAt = time === 'real' ? { startedAt: new Date().toISOString() } : {};
    this.header = { format: 'psdctl-trace', version: TRACE_VERSION, ...startedAt, time, rig: summarise(rig) };
    if (options.latches?.found.length) this.header.latched = [...options.latches.found];
    this.field = rig.emulated && new Field(this.clock);
    const proved = this.field ? [...rig.feedback.keys(), ...simulatedRelays] : simulatedRelays;
    this.plant = rig.simulated.length ? this.#attachPlant(settings, proved.map(backContactOf)) : undefined;
    const parts = { switches: this.switches, plant: this.plant, journal: this.journal, loop: this.loop };
    this.#controls = new Controls({ rig, settings, ...parts, level: (signal) => this.level(signal) });
  }

  /** Carries out a command and records it. Returns why it was refused, if it was. */
  operate(command: Command, by: string): InputError | undefined {
    if (!this.isRunning) return new InputError('the controller is not running', 'Start it first.');
    let refusal: InputError | undefined;
    this.guarded(() => {
      try {
        this.#controls.carryOut(command);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        refusal = error;
      }
      const refused = refusal ? { refused: refusal.problem } : {};
      this.journal.add({ kind: 'control', by, control: command.action, ...particularsOf(command), ...refused });
    });
    return refusal;
  }

  /** Records a command that was refused before it reached the bench. */
  refuse(control: string, by: string, reason: string): void {
    this.guarded(() => this.journal.add({ kind: 'control', by, control, refused: reason }));
  }

  protected scanned(inputs: Levels<InputName>): void {
    this.plant?.see(inputs);
    this.#controls.adoptSettings();
  }

  /** `platform` is the controller's own settings object, so the train follows any change in the way of closing. */
  #attachPlant(platform: Platform, backContacts: string[]): Plant {
    const { rig } = this;
    const gives = new Set([...rig.simulated, ...backContacts]);
    const device = new PlantDevice(
      platform,
      rig.plant,
      { clock: this.clock, gives, emit: (event) => this.note(event) },
      this.field,
    );
    this.attach(device, outputNames(orderedDoors(rig)), { simulated: true });
    return device.plant;
  }
}

const FEW_STOPS_MS = 600_000;

/**
 * Runs a few simulated stops, so that the code is compiled and the statecharts' steps are cached before the first real
 * train arrives.
 */
export async function warmUp(real: Rig): Promise<void> {
  for (const mode of ['manual', 'auto'] as const) {
    const clock = new VirtualClock();
    const rig = defineRig({ ...platformOf(real), plant: { train: { close: mode } } });
    const bench = await Bench.create(rig, { clock });
    bench.start();
    clock.advance(FEW_STOPS_MS);
    await bench.stop();
  }
}
