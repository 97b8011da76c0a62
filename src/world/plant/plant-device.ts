import type { Platform } from '../../base/platform/settings.js';
import type { Levels, OutputName } from '../../base/signals/names.js';
import type { Device, DeviceListener } from '../../core/loop/device.js';
import { otherFailure } from '../../devices/failure.js';
import type { Field } from '../emulated/field.js';
import { Plant, type PlantHost } from './plant.js';
import type { PlantSettings } from './settings.js';

/**
 * Presents the plant as one more device, so that the bench treats simulated and wired signals alike. On an emulated
 * rig, signals that have a terminal go through the `field` and the real drivers instead.
 */
export class PlantDevice implements Device {
  readonly name = 'plant';
  readonly staleAfterMs = Number.POSITIVE_INFINITY;
  readonly plant: Plant;
  readonly #now: () => number;
  #listener: DeviceListener | undefined;
  #connected = true;
  #outputs: Levels<OutputName> = {};

  constructor(
    platform: Platform,
    settings: PlantSettings,
    host: Omit<PlantHost, 'inputs' | 'wiring'>,
    private readonly field?: Field,
  ) {
    this.#now = () => host.clock.now();
    this.plant = new Plant(platform, settings, {
      ...host,
      inputs: (changes) => this.#give(changes),
      wiring: (up) => (field ? field.fail(up ? 'none' : 'silent') : this.#setConnected(up)),
    });
    if (field) field.onRelays = (changes) => this.plant.see(changes);
  }

  open(listener: DeviceListener): void {
    this.#listener = listener;
    this.#give(this.plant.levels());
  }

  write(changes: Levels<OutputName>, done: () => void): void {
    Object.assign(this.#outputs, changes);
    this.plant.see(this.field?.unwired(changes) ?? changes);
    done();
  }

  async close(): Promise<void> {
    this.#listener = undefined;
  }

  #give(changes: Levels<string>): void {
    this.field?.set(changes);
    if (this.#connected) this.#listener?.sampled(this.field?.unwired(changes) ?? changes, this.#now());
  }

  #setConnected(up: boolean): void {
    if (up === this.#connected) return;
    this.#connected = up;
    if (up) {
      this.#listener?.sampled(this.plant.levels(), this.#now());
      return;
    }
    // Like a module with a watchdog, the plant drops its relays when it loses the host.
    this.#outputs = Object.fromEntries(Object.keys(this.#outputs).map((output) => [output, 0]));
    this.plant.see(this.#outputs);
    this.#listener?.lost(otherFailure('its wiring is cut'));
  }
}
