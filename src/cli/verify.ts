import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Command } from 'commander';
import { loadRig } from '../app/rig/rig.js';
import { makeFolder } from '../base/files/text.js';
import type { Platform } from '../base/platform/settings.js';
import { groupsOf } from '../base/signals/groups.js';
import { platformsToSearch, platformToSearch, type Searched } from '../judges/verify/platforms.js';
import { formatTable, printJson, saveResult } from './common/output.js';

interface Options {
  rig?: string;
  json?: boolean;
  twoDrives?: boolean;
  out?: string;
}

const ABSTRACTION = [
  'At each step any inputs change, all at once if they like, and running timers run out in any order that time allows.',
  'So the result holds for every timing, whatever the dwell and lampWarning are.',
  'Each property is searched with the charts that it rests on. The other charts may do anything.',
  'Two doors stand for more. Sequential close is simultaneous close with no request.',
  'A line that is not listed runs the charts of one that is. The gate is off.',
];

export function define(command: Command): void {
  command
    .option('--rig <file>', "search only this rig's settings, such as its closeTries; its devices are not opened")
    .option('--json', 'print one JSON document')
    .option('--two-drives', 'also search per-door orders with two doors, which takes much longer')
    .option('--out <folder>', "where a violation's files go (default: a new temporary folder)")
    .action(verify);
}

/** A thread takes some hundreds of megabytes, so there are few. */
async function searchAll(lists: Platform[][]): Promise<Searched[]> {
  const searched: Searched[][] = [];
  const queue = lists.entries();
  const work = async () => {
    const worker = new Worker(new URL('../judges/verify/worker.js', import.meta.url));
    for (const [index, platforms] of queue) {
      worker.postMessage(platforms);
      [searched[index] = []] = await once(worker, 'message');
    }
    await worker.terminate();
  };
  await Promise.all(Array.from({ length: Math.min(2, lists.length, availableParallelism()) }, work));
  return searched.flat();
}

async function verify(options: Options): Promise<void> {
  const drives = options.twoDrives ? 2 : 1;
  const lists = options.rig ? [[platformToSearch(loadRig(options.rig), drives)]] : platformsToSearch(drives);
  const searches = await searchAll(lists);
  const breaches = searches
    .flatMap(({ platform, results }) =>
      results.flatMap(({ id, text, breach }) => (breach ? { id, text, ...platform, ...breach } : [])),
    )
    .sort((a, b) => a.steps - b.steps)
    .filter(({ id }, index, all) => all.findIndex((other) => other.id === id) === index);
  const folder = breaches.length ? makeFolder(options.out ?? mkdtempSync(join(tmpdir(), 'psdctl-verify-'))) : '';
  const violations = breaches.map(({ rig, ...breach }) => {
    const [rigFile, inputsFile] = [join(folder, `${breach.id}.yaml`), join(folder, `${breach.id}.csv`)];
    saveResult(rigFile, rig);
    saveResult(inputsFile, breach.inputs);
    return { ...breach, rigFile, inputsFile };
  });
  if (violations.length) process.exitCode = 1;

  const platforms = searches.map(({ platform, inputs, results }) => {
    const states = results.reduce((sum, each) => sum + each.states, 0);
    const violations = results.filter(({ breach }) => breach).length;
    return { ...platform, inputs, states, transitions: states * 2 ** inputs, violations };
  });
  const total = (count: 'states' | 'transitions') => platforms.reduce((sum, search) => sum + search[count], 0);
  const results = searches.flatMap((search) => search.results);
  const proved = groupsOf(results, ({ id, text }) => id + text)
    .filter(([{ id }]) => !violations.some((each) => each.id === id))
    .map(([{ id, text, charts }]) => ({ id, text, charts }));
  if (options.json) {
    printJson({
      states: total('states'),
      transitions: total('transitions'),
      violations,
      proved,
      platforms,
      abstraction: ABSTRACTION,
    });
    return;
  }

  const rows = platforms.map(
    ({ line, close, supervision, doors, doorOrders, closeTries, inputs, states, violations }) => [
      ...[String(line), close, supervision, doorOrders],
      ...[doors, closeTries, inputs, states, violations].map((count) => count.toLocaleString('en')),
    ],
  );
  console.log(
    formatTable([
      ['Line', 'Close', 'Supervision', 'Orders', 'Doors', 'Tries', 'Inputs', 'States', 'Violations'],
      ...rows,
    ]),
  );
  console.log(`\n${ABSTRACTION.join('\n')}\n`);
  for (const { id, text, line, steps, inputs, signals, rigFile, inputsFile, until, reproduced } of violations) {
    console.log(`BROKEN ${id}: ${text}. On Line ${line}${steps ? `, in ${steps} steps:` : '.'}\n`);
    if (!steps) continue;
    console.log(
      [inputs, signals, `  psdctl replay --rig ${rigFile} --until ${until} ${inputsFile}`].filter(Boolean).join('\n'),
    );
    console.log(reproduced ? '' : '  The path needs its timers in an order that no timing tried could give.\n');
  }
  if (violations.length) return;
  for (const { id, text } of proved) console.log(`holds  ${id.padEnd(7)}  ${text}`);
  console.log(`\nAll hold. ${total('states').toLocaleString('en')} states were searched.`);
}
