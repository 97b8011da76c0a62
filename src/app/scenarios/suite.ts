// A scenario is a YAML file of steps and expectations that tests a controller. This file loads a suite of scenarios,
// runs each on a testbed, and collects the results.

import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, parse } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { codeOf, InputError, quoted } from '../../base/errors.js';
import { fileError, makeFolder } from '../../base/files/text.js';
import { formatHeader, formatRecord } from '../../base/trace/recorder.js';
import { fittedPlans } from './fitting.js';
import type { RunResult, RunTrace } from './outcome.js';
import type { Plan } from './plan.js';
import { type RunOptions, run } from './run.js';
import { BUNDLED_SUITE, loadScenarios, type Scenario } from './scenario.js';
import type { Testbed } from './testbed.js';

const BETWEEN_RUNS_MS = 2500;

export interface SuiteReport {
  version: 1;
  psdctl: string;
  startedAt: string;
  on: string;
  time: Testbed['time'];
  reactionMs: number;
  /** The result is also ERROR if nothing was run. */
  result: RunResult['result'];
  counts: Record<RunResult['result'], number>;
  runs: RunResult[];
  /** Bundled scenarios that cannot be judged here. */
  leftOut: { name: string; file: string; reason: string }[];
  /** The rules and hazards that no run judged. */
  untested?: string[];
}

export interface Suite {
  scenarios: Scenario[];
  /**
   * Whether these are the bundled scenarios. One that cannot be judged is then listed as left out. A file that the user
   * named is an ERROR instead.
   */
  bundled: boolean;
}

export interface SuiteOptions extends RunOptions {
  /** A folder for each run's trace. */
  traces?: string | undefined;
  /** How many times to run each scenario. */
  repeat?: number | undefined;
  /** Stop at the first run that does not pass. */
  bail?: boolean | undefined;
  /** Called before each run. `leftMs` estimates the time that is left, and is 0 if that is not known. */
  onStart?(name: string, progress: { number: number; total: number; leftMs: number }): void;
  onResult?(result: RunResult): void;
}

export interface Choice {
  /** A regular expression, or plain words, to find in the scenario's name or its file's name. */
  grep?: string | undefined;
  quick?: boolean | undefined;
  published?: boolean | undefined;
}

export function loadSuite(paths: readonly string[], { grep, quick, published }: Choice = {}): Suite {
  const pattern = patternOf(grep);
  const scenarios = loadScenarios(paths.length ? paths : [BUNDLED_SUITE]).filter(
    ({ file, value }) =>
      (value.quick || !quick || (published && value.published)) &&
      (value.published || !published || paths.length) &&
      [value.name, parse(file).name].some((name) => pattern.test(name)),
  );
  if (!scenarios.length)
    throw new InputError('no scenario is left to run', 'Widen --grep, or leave out --quick or --published.');
  return { scenarios, bundled: !paths.length };
}

function patternOf(grep = ''): RegExp {
  try {
    return new RegExp(grep, 'i');
  } catch {
    throw new InputError(
      `--grep cannot be ${quoted(grep)}`,
      'Put a backslash before each bracket, star or question mark.',
    );
  }
}

export async function runSuite(suite: Suite, testbed: Testbed, options: SuiteOptions): Promise<SuiteReport> {
  const { traces } = options;
  if (traces) makeFolder(traces);
  const startedAt = new Date().toISOString();
  const runs: RunResult[] = [];
  const leftOut: SuiteReport['leftOut'] = [];
  const plans: Plan[] = [];
  for (const scenario of suite.scenarios) {
    for (const plan of await fittedPlans(scenario, testbed, suite.bundled, options.person !== undefined)) {
      if (suite.bundled && 'obstacle' in plan)
        leftOut.push({ name: scenario.value.name, file: scenario.file, reason: plan.obstacle.reason });
      else plans.push(...Array<Plan>(options.repeat ?? 1).fill(plan));
    }
    // The user's controller is polling while we plan, so let its requests be answered.
    if (testbed.theirs) await setImmediate();
  }
  const takesMs = (plan: Plan) => ('script' in plan && plan.takesMs ? plan.takesMs + BETWEEN_RUNS_MS : 0);
  let leftMs = plans.reduce((sum, plan) => sum + takesMs(plan), 0);
  for (const [index, plan] of plans.entries()) {
    // A run in virtual time never yields to the event loop. Yield here, so that Ctrl-C is noticed.
    await setImmediate();
    const progress = { number: index + 1, total: plans.length, leftMs };
    if ('script' in plan && !options.interrupt.aborted) options.onStart?.(plan.scenario.value.name, progress);
    leftMs -= takesMs(plan);
    const { result, trace } = await run(plan, testbed, options);
    if (traces && trace) result.trace = keepTrace(traces, result, trace);
    runs.push(result);
    options.onResult?.(result);
    if (options.bail && result.result !== 'PASS') break;
  }
  const topicsOf = ({ value }: Scenario) => [
    ...value.rules.map((rule) => `rule ${rule}`),
    ...(testbed.hazards ? value.hazards : []),
  ];
  const tested = new Set(
    plans.flatMap(({ scenario }, index) => ((runs[index]?.result ?? 'ERROR') === 'ERROR' ? [] : topicsOf(scenario))),
  );
  const untested = [...new Set(suite.scenarios.flatMap(topicsOf))].filter((topic) => !tested.has(topic));
  return {
    ...reportOn(runs, leftOut, testbed, startedAt),
    untested: untested.sort(new Intl.Collator('en', { numeric: true }).compare),
  };
}

export function reportOn(
  runs: RunResult[],
  leftOut: SuiteReport['leftOut'],
  testbed: Testbed,
  startedAt: string,
): SuiteReport {
  const count = (kind: RunResult['result']) => runs.filter(({ result }) => result === kind).length;
  const counts = { PASS: count('PASS'), FAIL: count('FAIL'), ERROR: count('ERROR') };
  const result = counts.FAIL ? 'FAIL' : counts.ERROR || !runs.length ? 'ERROR' : 'PASS';
  const { version: psdctl } = createRequire(import.meta.url)('../../../package.json') as { version: string };
  const { description: on, time, reactionMs } = testbed;
  return { version: 1, psdctl, startedAt, on, time, reactionMs, result, counts, runs, leftOut };
}

/** Earlier evidence is never overwritten: a repeated run takes the next number. */
function keepTrace(folder: string, { file, line, close }: RunResult, { header, records }: RunTrace): string {
  const text = formatHeader(header) + records.map(formatRecord).join('');
  for (let attempt = 1; ; attempt++) {
    const path = join(folder, `${parse(file).name}.line${line}.${close}${attempt > 1 ? `.${attempt}` : ''}.jsonl`);
    try {
      writeFileSync(path, text, { flag: 'wx' });
      return path;
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw fileError(path, 'write', error);
    }
  }
}
