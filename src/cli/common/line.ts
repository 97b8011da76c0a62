import type { Command } from 'commander';
import { InputError, quoted } from '../../base/errors.js';
import { sameWord } from '../../base/files/tidy.js';
import { readLine, stepsFrom } from '../../line/file.js';
import { withVehicle } from '../../line/headway/changes.js';
import { type Table, tenths } from '../../line/present.js';
import { RANGES } from '../../line/schema.js';
import { fromKmh, type Line, type SpeedStep, toKmh } from '../../line/track.js';
import { numberOption } from './options.js';
import { formatTable } from './output.js';

export interface LineOptions {
  trainLength?: number;
  maxSpeed?: number;
  steps?: string;
}

/** Parses --steps. Each item is a speed, "stop", or the name of one of the line's own aspects. */
function chosenSteps(list: string, own: SpeedStep[]): SpeedStep[] {
  const steps = list.split(',').map((word) => {
    const named = own.find(({ aspect }) => sameWord(aspect, word));
    if (named) return { aspect: named.aspect, speed: tenths(toKmh(named.speed)) };
    if (sameWord(word, 'stop')) return 0;
    if (/^\s*\d+(\.\d+)?\s*$/.test(word)) return Number(word);
    throw new InputError(`--steps: ${quoted(word)} is not a speed or an aspect`, 'Write a list such as stop,45,65.');
  });
  if (steps.length > RANGES.steps) throw new InputError('--steps lists too many', `Give at most ${RANGES.steps}.`);
  return stepsFrom(steps);
}

/** Returns a parser for a number whose unit may be written or left out. */
function inUnit(unit: string, [least, most]: readonly [number, number]) {
  return (text: string) => numberOption(least, most)(text.replace(new RegExp(` ?${unit}$`, 'i'), ''));
}

/** Adds the argument that names the line, and the flags that change that line. */
export function addLineOptions(command: Command, bundled = 'line2'): Command {
  return command
    .argument('[line]', 'a line file, or a bundled line: line2 or agt', bundled)
    .option('--train-length <metres>', "the trains' length", inUnit('m', RANGES.trainLength))
    .option('--max-speed <km/h>', "the trains' top speed", inUnit('km/h', RANGES.speed))
    .option('--steps <list>', 'speeds going back from an occupied block, such as stop,45,65');
}

export function chosenLine(file: string, { trainLength, maxSpeed, steps }: LineOptions): Line {
  const line = readLine(file);
  return withVehicle(
    { ...line, steps: steps === undefined ? line.steps : chosenSteps(steps, line.steps) },
    { length: trainLength ?? line.vehicle.length, maxSpeed: maxSpeed ? fromKmh(maxSpeed) : line.vehicle.maxSpeed },
  );
}

export function printTables(heading: string, tables: Table[]): void {
  const printed = tables.map(({ title, rows, notes }) => [title, formatTable(rows), ...notes].join('\n'));
  console.log([heading, ...printed].join('\n\n'));
}
