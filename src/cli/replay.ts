import type { Command } from 'commander';
import { defineRig, loadRig } from '../app/rig/rig.js';
import { InputError } from '../base/errors.js';
import { isRecording } from '../base/files/text.js';
import { settingsOf } from '../base/platform/settings.js';
import { Replay } from '../core/replay.js';
import { openTrace, playTrace } from '../judges/captures/open.js';
import { formatSignalRows, readSignalCsv, SIGNAL_CSV_HEADER } from '../judges/captures/signal-csv.js';
import { durationOption } from './common/options.js';
import { printWarnings } from './common/traces.js';

const RUN_ON_MS = 60_000;
const WEEK_MS = 7 * 86_400_000;
/** Output is buffered up to this size, so that a bad row in a file of ordinary size prints no partial result. */
const HELD_CHARACTERS = 1 << 22;

interface Options {
  rig?: string;
  until?: number;
  ignoreOutputs?: boolean;
}

export function define(command: Command): void {
  command
    .argument('<inputs.csv>', 'rows of time_ms,signal,value, or a recorded run')
    .option('--rig <file>', 'gives the line, the doors and the timing; its devices are not opened')
    .option('--until <duration>', 'when to stop (default: 60s after the last row)', durationOption(0, WEEK_MS))
    .option('--ignore-outputs', 'pass over rows that give outputs, as an exported trace has')
    .action(replay);
}

async function replay(file: string, options: Options): Promise<void> {
  const recording = isRecording(file) ? await openTrace(file) : undefined;
  const rig = settingsOf(options.rig ? loadRig(options.rig) : (recording?.header.rig ?? defineRig()));
  let csv = SIGNAL_CSV_HEADER;
  const controller = new Replay(
    rig,
    (t, outputs) => {
      csv += formatSignalRows(t, outputs);
      if (csv.length < HELD_CHARACTERS) return;
      process.stdout.write(csv);
      csv = '';
    },
    (t, text) => {
      console.error(`At ${t} ms the gate had to act. ${text}`);
      process.exitCode = 1;
    },
    recording?.header.latched,
  );

  let last = 0;
  if (recording) {
    await playTrace(recording, (record) => {
      last = record.t;
      if (record.t > (options.until ?? record.t)) return;
      if (record.kind === 'inputs') controller.feed(record.t, record.set);
      // The settings may have been changed during the recorded run.
      if (record.kind === 'settings' && !options.rig)
        Object.assign(rig, { close: record.close, timing: record.timing });
    });
    printWarnings(recording);
  }
  for await (const steps of recording ? [] : readSignalCsv(file, rig.doors)) {
    for (const { t, line, inputs, outputs } of steps) {
      if (outputs && !options.ignoreOutputs) {
        const problem = `at ${t} ms, ${Object.keys(outputs)[0]} is an output, which only the controller sets`;
        throw new InputError(problem, 'Remove the row, or add --ignore-outputs.', { file, line });
      }
      if (options.until === undefined && t > WEEK_MS) {
        throw new InputError(`${t} ms is over a week`, 'Count time from the start of the run.', { file, line });
      }
      if (t <= (options.until ?? t)) controller.feed(t, inputs);
      last = t;
    }
  }
  controller.feed(options.until ?? last + (recording ? 0 : RUN_ON_MS));
  process.stdout.write(csv);
}
