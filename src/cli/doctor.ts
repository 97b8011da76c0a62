import { type Command, Option } from 'commander';
import { claim } from '../app/bench/claim.js';
import { type DeviceReport, examine, isWorthScanning, scan } from '../app/doctor/examine.js';
import { listPorts } from '../app/doctor/ports.js';
import { pulse, relayNamed } from '../app/doctor/pulse.js';
import { watch } from '../app/doctor/watch.js';
import { chipLines, headline, portLines, pulseLines, readingRows, remarks, scanLine } from '../app/doctor/words.js';
import { loadRig, type Rig } from '../app/rig/rig.js';
import { InputError, printable } from '../base/errors.js';
import { RealClock } from '../base/time/clock.js';
import { formatDuration } from '../base/time/duration.js';
import type { DeviceKind, ProbeContext } from '../devices/device.js';
import { DEVICE_KINDS } from '../devices/kinds.js';
import { FRAMES_OPTION, FrameFile } from './common/frame-file.js';
import { interruption } from './common/interrupt.js';
import { durationOption } from './common/options.js';
import { formatTable, printJson } from './common/output.js';

interface Options {
  rig?: string;
  watch?: boolean;
  scan?: boolean;
  pulse?: string;
  for?: number;
  frames?: string;
  json?: boolean;
}

const PULSE_MS = { usual: 1000, most: 60_000 };

export function define(command: Command): void {
  command
    .option('--rig <file>', "reach this rig's devices (default: only list the serial ports and GPIO chips)")
    .addOption(new Option('--watch', 'print each change of an input').conflicts(['json', 'scan', 'pulse']))
    .option('--scan', 'look for a silent serial device at other baud rates and units, by reading only')
    .addOption(new Option('--pulse <output>', 'turn this one relay on, and off again').conflicts('scan'))
    .option('--for <duration>', 'how long to pulse (default: 1s) or watch (default: until SIGINT)', durationOption(1))
    .option(...FRAMES_OPTION)
    .option('--json', 'print one JSON document')
    .action(run);
}

async function run(options: Options): Promise<void> {
  const needsRig = (['watch', 'scan', 'pulse', 'frames'] as const).find((flag) => options[flag] !== undefined);
  if (needsRig && !options.rig) throw new InputError(`--${needsRig} needs a rig`, 'Add --rig FILE.');
  if (options.for && !options.watch && !options.pulse) {
    throw new InputError('--for times a pulse or a watch', 'Add --pulse or --watch, or remove it.');
  }
  const rig =
    options.rig === undefined ? undefined : loadRig(options.rig, options.watch || options.pulse !== undefined);
  const mode = rig && (options.watch ? watchInputs : options.pulse === undefined ? undefined : pulseRelay);
  const clock = new RealClock();
  const frames = options.frames === undefined ? undefined : new FrameFile(options.frames, clock);
  const context = { clock, folder: rig?.folder ?? '.', frames: frames?.log };
  try {
    // Catch signals, because a process that was killed during a pulse could leave a relay on.
    const passed = await (rig && mode
      ? mode(rig, options, { ...context, abort: interruption() })
      : report(rig, options, context));
    if (!passed) process.exitCode = 1;
  } finally {
    await frames?.close();
  }
}

/** Every line is made printable, because it may include a name that a device reported. */
const print = (lines: readonly string[]) => console.log(lines.map((line) => printable(line, 2000)).join('\n'));

async function report(rig: Rig | undefined, options: Options, context: ProbeContext): Promise<boolean> {
  const ports = await listPorts();
  const chips = (
    await Promise.all(
      (DEVICE_KINDS as readonly Pick<DeviceKind, 'survey' | 'vital'>[]).map((kind) => kind.survey?.(context) ?? []),
    )
  ).flat();
  if (!options.json) print([...portLines(ports), ...chipLines(chips)]);
  const devices: (DeviceReport & { scan?: object | null })[] = rig ? await examine(rig, ports, context) : [];
  for (const device of devices) {
    if (rig && options.scan && isWorthScanning(rig, device)) {
      console.error(`Scanning for ${device.name}. This can take a minute.`);
      device.scan = (await scan(rig, device.name, context)) ?? null;
    }
    if (options.json) continue;
    const rows = readingRows(device);
    const table = rows.length ? formatTable([['Signal', 'Level', 'Means', 'Terminal'], ...rows]).split('\n') : [];
    const lines = [...table, ...remarks(device), ...(device.scan === undefined ? [] : [scanLine(device.scan)])];
    print(['', headline(device), ...lines.map((line) => `  ${line}`)]);
  }
  const reached = devices.filter((device) => device.reached).length;
  const unfit = devices.filter((device) => device.reached && device.problem).length;
  if (options.json) printJson({ version: 1, ports, chips, devices });
  else if (!rig) print(['', 'Add --rig FILE to reach its devices.']);
  else if (!devices.length) print(['', 'This rig is wholly simulated, so has no device to reach.']);
  else
    print([
      '',
      `Reached ${reached} of ${devices.length}${unfit ? `, but ${unfit} cannot be used as the rig has it` : ''}. No output was written.`,
    ]);
  return reached === devices.length && !unfit;
}

function watchInputs(rig: Rig, options: Options, context: ProbeContext): Promise<boolean> {
  if (!rig.devices.length)
    throw new InputError('this rig has no device to watch', 'Use "psdctl run" for a simulated one.');

  console.error('Watching the inputs. No output is written. Press Ctrl-C to stop.');
  return watch(rig, options.for ?? Number.POSITIVE_INFINITY, context, (news) =>
    print([`${(context.clock.now() / 1000).toFixed(3).padStart(9)} s  ${news}`]),
  );
}

async function pulseRelay(
  rig: Rig,
  { pulse: name = '', for: holdMs = PULSE_MS.usual, json }: Options,
  context: ProbeContext,
) {
  const relay = relayNamed(name, rig);
  if (holdMs > PULSE_MS.most)
    throw new InputError('the pulse is too long', `Give at most ${formatDuration(PULSE_MS.most)}.`);
  await claim(rig);

  console.error(`Pulsing ${relay} for ${formatDuration(holdMs)}, with no interlocking. Keep clear of what it drives.`);
  const result = await pulse(rig, relay, holdMs, context);
  if (json) printJson({ version: 1, pulse: result });
  else print(pulseLines(result));
  return result.passed;
}
