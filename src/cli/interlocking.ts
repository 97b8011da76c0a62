import type { Command } from 'commander';
import { InputError, printable } from '../base/errors.js';
import { counted } from '../base/words.js';
import { BUNDLED_LAYOUT, readLayout } from '../line/cbtc/layout.js';
import { checkRoutes, type Finding } from '../line/interlocking/check.js';
import { checkOnPlan } from '../line/interlocking/check-plan.js';
import { explore } from '../line/interlocking/explore.js';
import { readRoutes } from '../line/interlocking/table.js';
import { integerOption } from './common/options.js';
import { printJson } from './common/output.js';

export function define(command: Command): void {
  command
    .command('check')
    .description('Name each route at fault in an interlocking table')
    .argument('<table.csv>')
    .option('--layout <file>', 'judge it against this track plan too; agt is the bundled one')
    .option('--json', 'print one JSON document')
    .action(check);
  command
    .command('explore')
    .description('Search every reachable state for conflicting routes and points moving under a train')
    .option('--layout <file>', 'the track plan (default: the AGT test line)')
    .option('--table <file>', "use this table in place of the layout's")
    .option('--trains <count>', "only so many of the layout's trains", integerOption(1, 12))
    .option('--json', 'print one JSON document')
    .action(exploreLayout);
}

const NEEDS_LAYOUT = [
  'routes that meet head on or on points, where the table does not show it',
  'sections missing from signal control or route locking',
  'whether each hold outlasts braking',
];

/** Checks the table. A track plan, if there is one, decides the cases that the table alone could only warn about. */
function judge(file: string, layout: string | undefined) {
  if (layout === undefined) {
    const rows = readRoutes(file);
    return { rows, ...checkRoutes(rows) };
  }
  const misfits: Finding[] = [];
  const plan = readLayout(layout, file, misfits);
  const { faults } = checkRoutes(plan.rows);
  const isNew = ({ route, others }: Finding) =>
    !others.length || !faults.some((each) => each.route === route && each.others.includes(others[0] ?? ''));
  return { rows: plan.rows, faults: [...faults, ...misfits, ...checkOnPlan(plan).filter(isNew)], warnings: [] };
}

const printFinding = (file: string, grade: string, { line, problem, mend }: Finding) =>
  console.log(`${file}${line ? `, line ${line}` : ''}: ${grade}: ${printable(problem, 1000)}\n  ${printable(mend)}`);

function check(file: string, { json, layout }: { json?: boolean; layout?: string }): void {
  const { rows, faults, warnings } = judge(file, layout);
  const said = rows.filter(
    (row) => row.points.length + row.locks.length + row.signalControl.length + row.routeLocking.length,
  );
  const pairs = (said.length * (said.length - 1)) / 2;
  const result = faults.length ? 'FAIL' : pairs || layout ? 'PASS' : 'ERROR';
  const notJudged = layout ? [] : NEEDS_LAYOUT;
  if (result !== 'PASS') process.exitCode = 1;
  if (json) {
    printJson({ result, routes: rows.length, pairs, faults, warnings, notJudged });
    return;
  }
  for (const fault of faults) printFinding(file, 'fault', fault);
  for (const warning of warnings) printFinding(file, 'warning', warning);
  if (notJudged.length) console.log(['Not judged without --layout:', ...notJudged].join('\n  '));
  const tally = [counted(rows.length, 'route'), counted(faults.length, 'fault')];
  if (warnings.length) tally.push(counted(warnings.length, 'warning'));
  tally.push(
    result === 'ERROR'
      ? 'and no two routes have points, locks or sections to compare'
      : `${counted(pairs, 'pair')} compared`,
  );
  console.log(`${result}: ${tally.join(', ')}`);
}

function exploreLayout(options: { layout?: string; table?: string; trains?: number; json?: boolean }): void {
  const layout = readLayout(options.layout ?? BUNDLED_LAYOUT, options.table);
  const { trains = layout.trains.length } = options;
  if (trains > layout.trains.length) {
    throw new InputError(`the layout has only ${counted(layout.trains.length, 'train')}`, 'Add more to its "trains".');
  }
  const starts = layout.trains.slice(0, trains).map(({ section }) => section);
  const result = explore(layout, starts);
  const { states, transitions, routesTaken, violations } = result;
  // The search assumes that each hold lasts longer than braking, and that moving block keeps the trains apart. These
  // two checks cover what it assumes.
  const faults = checkOnPlan(layout).filter(({ kind }) => kind === 'short-hold' || kind === 'uncontrolled-points');
  const untaken = layout.routes.map(({ name }) => name).filter((name) => !routesTaken.includes(name));
  const verdict = violations.length + faults.length ? 'FAIL' : routesTaken.length ? 'PASS' : 'ERROR';
  if (verdict !== 'PASS') process.exitCode = 1;
  if (options.json) {
    printJson({ result: verdict, trains, ...result, faults });
    return;
  }
  for (const fault of faults) printFinding(layout.rows[0]?.place.file ?? '', 'fault', fault);
  for (const { problem, path } of violations) {
    console.log([`Violation: ${problem}`, ...path.map((event, index) => `${index + 1}. ${event}`)].join('\n  '));
  }
  console.log(`${counted(trains, 'train')} took ${routesTaken.length} of ${counted(layout.routes.length, 'route')}.`);
  if (untaken.length) console.log(`No train put ${untaken.join(', ')} to the test.`);
  const tally = `${states} states, ${transitions} transitions, ${counted(violations.length, 'violation')}`;
  console.log(`${verdict}: ${tally}${faults.length ? `, ${counted(faults.length, 'fault')}` : ''}`);
}
