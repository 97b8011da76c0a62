import { join } from 'node:path';
import { type Command, Option } from 'commander';
import type { AnyStateMachine } from 'xstate';
import { loadRig } from '../app/rig/rig.js';
import { didYouMean, InputError, quoted } from '../base/errors.js';
import { makeFolder } from '../base/files/text.js';
import { CLOSE_TRIES } from '../base/platform/settings.js';
import { machines } from '../core/charts/machines.js';
import { CHARTS } from '../core/equations/book.js';
import { drive } from '../core/equations/charts.js';
import { scopeOf } from '../core/equations/terms.js';
import { EQUATIONS, equationsText, expressionOf, withParts } from '../views/diagrams/equations-text.js';
import { outlineOf, outlineText } from '../views/diagrams/outline.js';
import { statechartSvgs } from '../views/diagrams/statechart-svg.js';
import { stopSvg } from '../views/diagrams/stop-svg.js';
import { printJson, saveResult } from './common/output.js';

interface Options {
  equations?: boolean;
  json?: boolean;
  out?: string;
  rig?: string;
}

const NAMES = Object.keys(machines);

export function define(command: Command): void {
  command
    .argument('[names...]', `any of ${NAMES.join(', ')} (default: all)`)
    .option('--equations', 'print the equations; with names such as ATC, only those and what they rest on')
    .option('--json', 'print a chart as an XState machine config, or several by their ids')
    .addOption(
      new Option('--out <folder>', 'write SVG pictures there (default: print text)').conflicts(['json', 'equations']),
    )
    .option('--rig <file>', "show the drive with this rig's closeTries; its devices are not opened")
    .action((names: string[], options: Options) => {
      const rig = options.rig ? loadRig(options.rig) : ({ line: 5, closeTries: CLOSE_TRIES.usual } as const);
      return options.equations ? printEquations(names, options) : showCharts(names, rig, options);
    });
}

const named = <Item extends { name: string }>(items: readonly Item[], name: string) =>
  items.find((item) => item.name.toLowerCase() === name.toLowerCase());

function printEquations(names: string[], { json }: Options): void {
  const asked = names.map((name) => {
    const equation = EQUATIONS.find((each) => each.name === name) ?? named(EQUATIONS, name.replace(/_\d+$/, '_n'));
    if (equation) return equation;
    throw new InputError(
      `there is no equation ${quoted(name)}`,
      didYouMean(
        name,
        EQUATIONS.map((each) => each.name),
      ),
    );
  });
  const only = asked.length ? withParts(asked) : undefined;
  if (!json) console.log(equationsText(only));
  else
    printJson({
      equations: (only ?? EQUATIONS).map(({ name, term, rules, meaning }) => ({
        name,
        expression: expressionOf(term),
        each: scopeOf(term),
        rules,
        meaning,
      })),
    });
}

async function showCharts(
  names: string[],
  rig: Parameters<typeof drive.machineFor>[0],
  { json, out }: Options,
): Promise<void> {
  const all: AnyStateMachine[] = Object.values({ ...machines, drive: drive.machineFor(rig) });
  const charts = (names.length ? names : NAMES).map((name) => {
    // The equations know a few charts by other names, such as "room", and those lead to the same pictures.
    const machine = all.find(({ id }) => id === name.toLowerCase()) ?? named(CHARTS, name)?.machineFor(rig);
    if (!machine) throw new InputError(`there is no chart ${quoted(name)}`, didYouMean(name, NAMES));
    return machine;
  });
  if (json) {
    printJson(
      names.length === 1 ? charts[0]?.config : Object.fromEntries(charts.map(({ id, config }) => [id, config])),
    );
  } else if (!out) {
    console.log(charts.map((machine) => outlineText(outlineOf(machine))).join('\n\n'));
  } else {
    makeFolder(out);
    for (const outline of charts.map(outlineOf)) {
      const pictures =
        outline.id === 'stop' ? [{ name: 'stop', svg: stopSvg(outline) }] : await statechartSvgs(outline);
      for (const { name, svg } of pictures) saveResult(join(out, `${name}.svg`), svg);
    }
  }
}
