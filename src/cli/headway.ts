import { extname } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { formatCsv } from '../base/files/csv.js';
import { isMeasured } from '../judges/latency/measure.js';
import { withDwell } from '../line/headway/changes.js';
import { callsOf, figuresOf } from '../line/headway/figures.js';
import { holdOn, studyLine } from '../line/headway/study.js';
import * as tables from '../line/headway/tables.js';
import { RANGES } from '../line/schema.js';
import { addLineOptions, chosenLine, type LineOptions, printTables } from './common/line.js';
import { durationOption, repeatedOption } from './common/options.js';
import { checkOutputs, printJson, saveResult } from './common/output.js';
import { type CaptureFlags, channelMapOf, withCaptureFlags } from './common/traces.js';

interface Options extends LineOptions, CaptureFlags {
  doors?: boolean;
  trace?: string[];
  dwell?: number;
  interval?: number;
  hold?: number;
  holdAt?: string;
  sensitivity?: boolean;
  sweep?: boolean;
  out?: string[];
  json?: boolean;
}

const FORMATS = ['.html', '.csv', '.json'];

function outOption(file: string, earlier?: string[]): string[] {
  if (FORMATS.includes(extname(file).toLowerCase())) return repeatedOption(file, earlier);
  throw new InvalidArgumentError(`End the name with one of: ${FORMATS.join(', ')}.`);
}

export function define(command: Command): void {
  addLineOptions(command)
    .option('--dwell <duration>', 'the dwell at every station', durationOption(...RANGES.dwellMs))
    .option(
      '--interval <duration>',
      'run the trains this far apart, not at the least headway',
      durationOption(1000, 3_600_000),
    )
    .option('--hold <duration>', 'hold the second train, and show how the delay spreads', durationOption(0, 3_600_000))
    .option('--hold-at <station>', 'where it is held (default: the middle station)')
    .option('--doors', "add each simulated door case's close-to-ATC to the dwell, and compare")
    .option('--trace <file>', 'as --doors, with a recorded run or capture too; repeatable', repeatedOption)
    .option('--sweep', 'run the trains at intervals from 30 to 120 s, as the published study did')
    .option('--sensitivity', 'repeat the study with each assumption changed')
    .option('--out <file>', 'save as .html (plots and animation), .csv or .json; repeatable', outOption)
    .option('--json', 'print one JSON document');
  withCaptureFlags(command).action(run);
}

async function run(file: string, options: Options): Promise<void> {
  const { dwell, interval, hold, holdAt, doors, trace, sensitivity = false, sweep = false, out = [] } = options;
  checkOutputs(out, [file, options.map, ...(trace ?? [])]);
  const given = chosenLine(file, options);
  const line = dwell === undefined ? given : withDwell(given, () => dwell / 1000);
  // This module is loaded only when it is needed, because it imports the whole bench.
  const bench = doors || trace ? await import('./common/door-delays.js') : undefined;
  const delays = await bench?.doorDelays(trace ?? [], channelMapOf(options, isMeasured));
  const study = studyLine(line, holdOn(line, hold && hold / 1000, holdAt), interval && interval / 1000);
  const figures = figuresOf(study, { delays, sensitivity, sweep });

  if (options.json) printJson(figures);
  else {
    printTables(`${line.name}: ${tables.settingOf(line)}`, [
      tables.arrivalTable(figures, line),
      tables.closedFormTable(figures),
      tables.summaryTable(figures, line),
      ...(hold === undefined && holdAt === undefined ? [] : [tables.holdTable(figures, line)]),
      ...tables.extraTables(figures),
    ]);
  }
  for (const name of out) {
    const format = extname(name).toLowerCase();
    if (format === '.html') saveResult(name, (await import('../line/headway/page.js')).headwayPage(study, figures));
    // The byte order mark makes spreadsheets read Korean names as UTF-8.
    else if (format === '.csv') saveResult(name, `\uFEFF${formatCsv(callsOf(study))}`);
    else saveResult(name, `${JSON.stringify(figures, null, 2)}\n`);
  }
}
