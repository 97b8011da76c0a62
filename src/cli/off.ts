import type { Command } from 'commander';
import { claim } from '../app/bench/claim.js';
import { turnOff } from '../app/doctor/off.js';
import { loadRig } from '../app/rig/rig.js';
import { printable } from '../base/errors.js';
import { formatSignalRanges } from '../base/signals/ranges.js';
import { RealClock } from '../base/time/clock.js';

export function define(command: Command): void {
  command.requiredOption('--rig <file>', 'the rig file').action(run);
}

async function run(options: { rig: string }): Promise<void> {
  const rig = loadRig(options.rig, true);
  await claim(rig);
  const reports = await turnOff(rig, { clock: new RealClock(), folder: rig.folder });
  for (const { device, outputs, problem, unread } of reports) {
    const names = formatSignalRanges(outputs);
    const done = unread
      ? `${names} ordered off, and acknowledged, but the device cannot read them back.`
      : `turned off ${names}.`;
    const words = problem ? `${names} MAY STILL BE ON: cut the relay supply. ${problem}` : done;
    console.log(printable(`${device}: ${words}`, 2000));
  }
  if (!reports.length) console.log('This rig has no output to turn off.');
  if (reports.some(({ problem }) => problem)) process.exitCode = 1;
}
