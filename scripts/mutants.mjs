// Takes each transition out of the statecharts in turn, and checks that a test then fails, or that no step changes.
// Usage: npm run mutants [-- part of a transition's name]
import { spawn } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { machines } from '../dist/core/charts/machines.js';
import { transitionsOf } from './mutants/transitions.mjs';

/** The quickest first. `fails` is what a failed test prints, so that a run which cannot start catches nothing. */
const TESTS = {
  scenarios: {
    args: ['--import', './scripts/mutants/built.mjs', 'dist/cli/main.js', 'test'],
    fails: /^FAIL .*\n.*?([\w-]+\.yaml)/m,
  },
  'test/control': {
    args: ['node_modules/vitest/vitest.mjs', 'run', '--root', '.', '--config', 'scripts/mutants/vitest.config.mjs'],
    fails: /Tests +\d+ failed/,
  },
  'no change': { args: ['scripts/mutants/same-steps.mjs'], fails: /^the same/ },
};

function catches({ args, fails }, mutant) {
  const child = spawn(process.execPath, args, {
    env: { ...process.env, MUTANT: mutant, NO_COLOR: '1' },
    timeout: 120_000,
    killSignal: 'SIGKILL',
  });
  let printed = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (text) => {
      printed += text;
      if (fails.test(printed)) child.kill('SIGKILL');
    });
  }
  return new Promise((resolve, reject) =>
    child.on('close', (status) => {
      if (fails.test(printed) || status === 0) resolve(fails.exec(printed));
      else reject(new Error(`The tests did not finish for "${mutant}":\n${printed.slice(-2000)}`));
    }),
  );
}

/** Neighbouring transitions are often caught by the same scenario, so the latest catchers are tried first. */
let latest = [];

async function catcherOf(mutant) {
  const { args, fails } = TESTS.scenarios;
  if (latest.length && (await catches({ args: [...args, ...latest], fails }, mutant))) return 'scenarios';
  for (const [name, tests] of Object.entries(TESTS)) {
    const caught = await catches(tests, mutant);
    if (caught?.[1]) latest = [...new Set([`examples/scenarios/${caught[1]}`, ...latest])].slice(0, 15);
    if (caught) return name;
  }
}

const failing = await catcherOf('');
if (failing) throw new Error(`${failing} fails with no mutant. Fix that first.`);

const wanted = process.argv.slice(2);
const names = [...new Set(transitionsOf(Object.values(machines)).map(({ name }) => name))].filter(
  (name) => !wanted.length || wanted.some((part) => name.includes(part)),
);
if (!names.length) throw new Error(`No transition has "${wanted.join('" or "')}" in its name.`);
const counts = { ...Object.fromEntries(Object.keys(TESTS).map((name) => [name, 0])), SURVIVED: 0 };
const queue = names.values();
await Promise.all(
  Array.from({ length: availableParallelism() }, async () => {
    for (const mutant of queue) {
      const catcher = (await catcherOf(mutant)) ?? 'SURVIVED';
      counts[catcher]++;
      console.log(`${catcher.padEnd(12)}  ${mutant}`);
    }
  }),
);
console.log(
  `\n${names.length} mutants: ${Object.entries(counts)
    .map(([name, count]) => `${name} ${count}`)
    .join(', ')}.`,
);
process.exitCode = counts.SURVIVED ? 1 : 0;
