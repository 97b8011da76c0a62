import type { Command } from 'commander';
import { Bench, warmUp } from '../app/bench/bench.js';
import { claim } from '../app/bench/claim.js';
import { everyLatch, LatchFile, usualLatchFile } from '../app/bench/latch-file.js';
import { CENTRE } from '../app/centre/protocol.js';
import { defineRig, emulated, isReal, loadRig, warningsFor } from '../app/rig/rig.js';
import { InputError, printable } from '../base/errors.js';
import { systemdNotifier } from '../base/system/systemd.js';
import { RealClock } from '../base/time/clock.js';
import { TraceFolder } from '../base/trace/folder.js';
import { Recorder } from '../base/trace/recorder.js';
import { FRAMES_OPTION, FrameFile } from './common/frame-file.js';
import { crashed, interrupted } from './common/interrupt.js';
import { addCentreOptions, type CentreOptions, centreSettings } from './common/mqtt-options.js';
import { durationOption, integerOption, portOption } from './common/options.js';
import { checkOutputs } from './common/output.js';
import { addWebOptions, listenOn, type WebOptions } from './common/web-options.js';
import { Screen } from './live/screen.js';

interface Options extends WebOptions, CentreOptions {
  rig?: string;
  emulate?: boolean;
  record?: string;
  traces?: string;
  keep?: number;
  frames?: string;
  state?: string;
  for?: number;
  stops?: number;
  panel?: number;
}

const KEEP_MB = 200;

/** Something that listens to the bench, and is closed after the outputs are off. */
interface Attachment {
  close(): Promise<void>;
}

export function define(command: Command): void {
  command
    .option(
      '--rig <file>',
      'the rig file (default: a simulated Line 5 platform with simultaneous close, strictly supervised)',
    )
    .option('--emulate', 'run the rig with no hardware: its real drivers talk to emulated devices')
    .option(
      '--state <file>',
      'where a wired rig keeps its latches (default: one for each rig file, in the state folder)',
    )
    .option('--record <file>', 'write a trace to this new file')
    .option('--traces <folder>', 'write traces to this folder for as long as it runs, deleting the oldest')
    .option('--keep <megabytes>', `the most room that they may take (default: ${KEEP_MB})`, integerOption(1, 1_000_000))
    .option(...FRAMES_OPTION)
    .option(
      '--for <duration>',
      'stop after this long (default: at SIGINT or SIGTERM)',
      durationOption(1, 24 * 86_400_000),
    )
    .option(
      '--stops <count>',
      'end after this many stops, with a summary; exit 1 if the run ends sooner',
      integerOption(1, 1_000_000),
    )
    .option('--panel <port>', 'serve the live panel on this port; 0 picks a free one', portOption);
  addCentreOptions(addWebOptions(command)).action(run);
}

async function run(options: Options): Promise<void> {
  const ending = Promise.race([interrupted(), crashed()]);
  if (options.emulate && !options.rig) throw new InputError('--emulate needs a rig', 'Add --rig FILE.');
  if (options.emulate && options.state)
    throw new InputError("an emulated run must not change a real rig's latches", 'Leave out --state.');
  const wired = options.rig ? loadRig(options.rig) : defineRig({ close: 'simultaneous', supervision: 'strict' });
  const rig = options.emulate ? emulated(wired) : wired;
  // An emulated run leaves the real rig's outputs and latches alone.
  const real = { ...rig, devices: rig.emulated ? [] : rig.devices };
  const listen = options.panel === undefined ? undefined : listenOn(options.panel, options);
  if (!listen && (options.listen ?? options.tokenFile) !== undefined) {
    throw new InputError('--listen and --token-file are for the panel', 'Add --panel PORT.');
  }
  if (options.keep && !options.traces) throw new InputError('--keep is for a folder of traces', 'Add --traces FOLDER.');
  const centre = await centreSettings(options);
  const stateFile =
    options.state ?? (options.rig && real.devices.some(isReal) ? usualLatchFile(options.rig) : undefined);
  checkOutputs([/\.(ya?ml|jsonl)$/i.test(options.state ?? '') ? options.state : undefined], [options.rig]);
  await claim(real, stateFile);
  const latches = stateFile === undefined ? undefined : new LatchFile(stateFile, everyLatch(rig));
  await warmUp(rig);
  const clock = new RealClock();
  const notify = systemdNotifier();
  let frames: FrameFile | undefined;
  const bench = await Bench.create(rig, {
    clock,
    latches,
    frames: options.frames === undefined ? undefined : (...entry) => frames?.log(...entry),
    onBeat: notify && (() => notify('WATCHDOG=1')),
  });

  const attachments: Attachment[] = latches ? [latches] : [];
  const notices = [...warningsFor(real), ...(latches?.warnings ?? [])].map((warning) => `Warning: ${warning}`);
  if (rig.emulated) notices.push('Emulated: no real port, host or chip is open, and every time here is an estimate.');
  if (latches?.found.length)
    notices.push(`Kept from the last run, in ${stateFile}: ${printable(latches.found.join(', '))}`);
  const attach = async (name: string, title: string, settings: unknown) => {
    const { Sidecar } = await import('../app/sidecar/sidecar.js');
    const sidecar = await Sidecar.start(bench, clock, { name, title, module: `app/${name}/worker.js`, settings });
    attachments.push(sidecar);
    notices.push(sidecar.notice);
  };
  // This module is loaded only when it is needed, to keep a long run's memory small.
  const count = options.stops && (await import('./live/stop-count.js')).countStops(bench, options.stops, options.rig);
  try {
    // Start these before the recorder. If a port is in use, no empty trace file is then left to block the next try.
    if (listen) await attach('panel', 'The panel', listen);
    if (centre) await attach(CENTRE, 'The control-centre link', centre);
    if (options.frames !== undefined) {
      frames = new FrameFile(options.frames, clock);
      attachments.push(frames);
    }
    const onFault = (fault: string | null) => bench.alarm('recorder', fault);
    if (options.traces) {
      const folder = await TraceFolder.open(options.traces, 1e6 * (options.keep ?? KEEP_MB), bench.header, onFault);
      bench.subscribe(folder.listener);
      attachments.push(folder);
    }
    if (options.record) {
      const recorder = new Recorder(options.record, bench.header, onFault);
      bench.subscribe(recorder.listener);
      attachments.push(recorder);
    }
    for (const notice of notices) console.error(notice);
    const screen = new Screen(bench.header.rig, clock, notices);
    bench.subscribe(screen.listener);
    attachments.push(screen);

    bench.start();
    latches?.alarmOn(bench);
    notify?.('READY=1');
    const timeUp = new Promise<void>((resolve) => options.for && clock.after(options.for, resolve));
    await Promise.race([ending, timeUp, ...(count ? [count.reached] : [])]);
  } finally {
    notify?.('STOPPING=1');
    await bench.stop();
    await Promise.allSettled(attachments.map((attachment) => attachment.close()));
  }
  if (count) await count.close();
  // Exit explicitly, because a library may have left a timer or a port open. The outputs are already off.
  process.exit();
}
