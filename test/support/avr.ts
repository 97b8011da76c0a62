import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setImmediate as turn } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { VirtualClock } from '../../src/base/time/clock.js';
import { FakePort } from '../../src/world/fakes/port.js';
import { Air } from './avr-air.js';
import { Chip } from './avr-chip.js';
import { PacketRadios, RADIOS } from './avr-radio.js';
import { launch, needs, ROOT, scratch, until } from './system.js';

export const TEST_KEY = '6b1d0c5e9a7f42d3b8e6017c54af92de';
export const TRAIN_PINS = {
  close: 4,
  reopen: 5,
  ready: 6,
  open: 7,
  closed: 8,
  fault: 9,
  closeDoors: 10,
  reopenDoors: 11,
};
const STEP_US = 100;

export function needsToolchain(context) {
  needs(context, 'gcc-avr', 'command -v avr-g++');
  needs(context, 'arduino-core-avr', 'test -d /usr/share/arduino/hardware/arduino/avr');
}

export function runFirmwareScript(args, env = {}) {
  return spawnSync(process.execPath, [join(ROOT, 'scripts/firmware.mjs'), ...args], {
    encoding: 'utf8',
    env: { ...process.env, PSDCTL_LINK_KEY: undefined, ...env },
  });
}

const builds = new Map();

/** The .hex text of each sketch that `args` build, by name, with the tests' key. */
export function firmware(context, ...args) {
  needsToolchain(context);
  if (!builds.has(args.join())) {
    const { dir, path } = scratch();
    const { status, stderr } = runFirmwareScript(['--out', dir, ...args], { PSDCTL_LINK_KEY: TEST_KEY });
    if (status !== 0) throw new Error(stderr);
    const hexes = readdirSync(dir).map((file) => [basename(file, '.hex'), readFileSync(path(file), 'utf8')]);
    builds.set(args.join(), Object.fromEntries(hexes));
  }
  return builds.get(args.join());
}

export const sketch = (name) => join(ROOT, 'firmware-sketches', name);

/** Emulated chips that run in step with each other and with a virtual clock, which a driver can be given. */
export class Emulation {
  clock = new VirtualClock();
  air;
  #chips = [];
  #flushes = [];
  #us = 0;

  constructor(medium = 'radio') {
    this.air = medium in RADIOS ? new PacketRadios(RADIOS[medium]) : new Air(medium);
  }

  get ms() {
    return this.clock.now();
  }

  /** Add every chip before the first run. */
  add(hex, { onAir = false } = {}) {
    const chip = new Chip(hex);
    this.#chips.push(chip);
    if (onAir) this.air.join(chip);
    return chip;
  }

  /** Puts the chip's UART on a port of serialport's mock binding. Opening it resets the chip. */
  fakePort(chip) {
    const port = new FakePort();
    port.attach({ opened: () => chip.reset(), received: (bytes) => chip.send(bytes) });
    this.#forward(chip, (bytes) => port.send(bytes));
    return port;
  }

  /** Puts the chip's UART behind a pseudo-terminal at `path`. */
  async pseudoTerminal(chip, path) {
    const { child } = launch('socat', [`pty,raw,echo=0,link=${path}`, 'stdio']);
    // `launch` reads text, and Firmata is not.
    child.stdout.removeAllListeners('data').setEncoding('latin1');
    child.stdout.on('data', (text) => chip.send(Buffer.from(text, 'latin1')));
    child.stdin.on('error', () => {});
    this.#forward(chip, (bytes) => child.stdin.write(bytes));
    await until(() => existsSync(path));
  }

  /** Runs the chips while the clock stands still. */
  stallHost(ms) {
    for (let steps = (ms * 1000) / STEP_US; steps > 0; steps--) {
      this.#us += STEP_US;
      for (const chip of this.#chips) chip.runUntil(this.#us);
      this.air.carry(this.#us);
    }
  }

  /** Runs with no host, or one that needs no turn of the event loop. */
  step(ms = 1) {
    for (let left = ms; left > 0; left--) {
      this.stallHost(1);
      this.clock.advance(1);
      for (const flush of this.#flushes) flush();
    }
  }

  async run(ms) {
    const end = this.ms + ms;
    await this.until(() => this.ms >= end, ms);
  }

  /** Gives the emulated time that it took, and throws if that would be over `withinMs`. */
  async until(condition, withinMs = 10_000) {
    const start = this.ms;
    while (!condition()) {
      if (this.ms - start >= withinMs) throw new Error(`Not within ${withinMs} ms: ${condition}`);
      this.step();
      await turn();
    }
    return this.ms - start;
  }

  /** Runs no faster than real time until the test ends, and stands still while `paused`. Lost time is not made up. */
  runInRealTime(paused) {
    let owedFrom = performance.now();
    const timer = setInterval(() => {
      const now = performance.now();
      for (owedFrom = Math.max(owedFrom, now - 20); owedFrom + 1 <= now; owedFrom++) if (!paused()) this.step();
    }, 1);
    onTestFinished(() => clearInterval(timer));
  }

  #forward(chip, send) {
    const bytes = [];
    chip.onSerial = (byte) => bytes.push(byte);
    this.#flushes.push(() => bytes.length && send(Buffer.from(bytes.splice(0))));
  }
}

/** Holds a button down for 80 ms of emulated time, from now. */
export function press(emulation, chip, button) {
  chip.apply(TRAIN_PINS[button], 0);
  emulation.clock.after(80, () => chip.apply(TRAIN_PINS[button], undefined));
}
