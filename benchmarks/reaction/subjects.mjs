// What is measured, each in a process of its own: the built command, and the floor.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseDuration } from '../../dist/base/time/duration.js';
import { COILS, FIRST_OUTPUT_PIN, inputsFor } from './module.mjs';

export const folder = mkdtempSync(join(tmpdir(), 'psdctl-bench-'));
const running = new Set();
process.on('exit', () => {
  for (const child of running) child.kill();
  rmSync(folder, { recursive: true, force: true });
});

/** Starts a script of this project. It is an error for it to end before `stop`. */
export function start(script, args, stdout = 'ignore') {
  const file = fileURLToPath(new URL(script, import.meta.url));
  const child = spawn(process.execPath, [file, ...args], { stdio: ['ignore', stdout, 'pipe'] });
  running.add(child);
  let log = '';
  child.stderr.on('data', (text) => (log = (log + text).slice(-2000)));
  child.on('close', () => {
    if (running.has(child)) throw new Error(`${script} ended early:\n${log}`);
  });
  const stop = async () => {
    running.delete(child);
    child.kill();
    await once(child, 'close');
  };
  return { child, stop };
}

export function startController(device, doors, flags = []) {
  const onPins = device.type === 'gpio';
  const signals = Object.fromEntries([
    ...inputsFor(doors).map((name, input) => [name, { device: 'io', ...(onPins ? { pin: input } : { input }) }]),
    ...COILS.map((name, coil) => [name, { device: 'io', ...(onPins ? { pin: FIRST_OUTPUT_PIN + coil } : { coil }) }]),
  ]);
  const devices = { io: onPins ? device : { ...device, timeout: '1s' } };
  const rig = { version: 1, close: 'simultaneous', doors, devices, signals };
  const file = join(folder, 'rig.yaml');
  writeFileSync(file, JSON.stringify(rig));
  const state = join(mkdtempSync(join(folder, 'run-')), 'state.json');
  return start('../../dist/cli/main.js', ['run', '--rig', file, '--state', state, ...flags]);
}

export function startFloor({ port, poll }, doors, dwell = false) {
  const inputs = inputsFor(doors);
  const [adc, atc] = [inputs.indexOf('ADC'), COILS.indexOf('ATC')];
  return start('floor.mjs', [
    JSON.stringify({ port, pollMs: parseDuration(poll), inputs: inputs.length, adc, atc, dwell }),
  ]);
}

export function startGpioFloor({ chip }, doors) {
  const pins = { adc: inputsFor(doors).indexOf('ADC'), atc: FIRST_OUTPUT_PIN + COILS.indexOf('ATC') };
  return start('gpio-floor.mjs', [JSON.stringify({ chip, ...pins })]);
}

/** From Linux's /proc: the CPU time of all its threads so far, and the most memory that it has had resident. */
export function usageOf({ child: { pid } }) {
  const threads = readdirSync(`/proc/${pid}/task`);
  const nanoseconds = threads.map((id) =>
    Number.parseInt(readFileSync(`/proc/${pid}/task/${id}/schedstat`, 'utf8'), 10),
  );
  const [, peakKib] = /VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'));
  return { cpuMs: nanoseconds.reduce((sum, each) => sum + each) / 1e6, peakMb: (peakKib * 1024) / 1e6 };
}
