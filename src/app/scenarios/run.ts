import { formatMs, roundToMicrosecond } from '../../base/time/duration.js';
import { textDiagram } from '../../base/waves/diagram-text.js';
import { Scope } from '../../base/waves/scope.js';
import { hazardSettings, isHazard } from '../../judges/verdicts/invariant-watch.js';
import { describeMeasured, measured } from './measurements.js';
import { Observer } from './observer.js';
import { type Problem, type RunResult, type RunTrace, Stopped } from './outcome.js';
import { Pace } from './pace.js';
import type { Plan } from './plan.js';
import type { Script } from './scenario.js';
import { StepRunner } from './step-runner.js';
import type { Person, Testbed } from './testbed.js';

/** A failure's timing diagram shows this much time before and after it. */
const BEFORE_MS = 6000;
const AFTER_MS = 1000;
const MOST_DOOR_LANES = 6;

export interface RunOptions {
  interrupt: AbortSignal;
  person?: Person | undefined;
}

/** Makes one run, and leaves the outputs off however it ends. */
export async function run(
  plan: Plan,
  testbed: Testbed,
  { interrupt, person }: RunOptions,
): Promise<{ result: RunResult; trace?: RunTrace }> {
  const { scenario, setup } = plan;
  const { name, rules, timeout } = scenario.value;
  const resultOf = (stopped: Stopped | undefined, signals: string | null = null): RunResult => ({
    name,
    file: scenario.file,
    rules,
    line: setup.line,
    close: setup.close,
    result: stopped?.result ?? 'PASS',
    durationMs: 0,
    problem: stopped ? problemOf(stopped, signals) : null,
    measurements: [],
    invariants: [],
    hazards: [],
    trace: null,
  });
  if ('obstacle' in plan) {
    const { reason, place } = plan.obstacle;
    return { result: resultOf(new Stopped('ERROR', `not judged: ${reason}`, undefined, place)) };
  }
  if (interrupt.aborted) return { result: resultOf(new Stopped('ERROR', 'not run: interrupted')) };
  const opened = await testbed.open(setup, interrupt).catch(onlyStopped);
  if (opened instanceof Stopped) return { result: resultOf(opened) };

  const { stand, clock } = opened;
  const { script } = plan;
  const pace = new Pace(clock);
  const hazards = testbed.hazards ? hazardSettings(stand.header, setup) : undefined;
  const observer = new Observer(stand.header, stand.plant?.train, script.conditions, {
    graceMs: testbed.graceMs,
    hazards,
    published: testbed.theirs?.published,
  });
  let stopped: Stopped | undefined;
  let measurements: RunResult['measurements'];
  let signals: string | null = null;
  try {
    stand.subscribe(observer.listener);
    stand.subscribe(pace.wake);
    stand.plant?.watch(() => {
      observer.look(roundToMicrosecond(clock.now()));
      pace.wake();
    });
    stand.start();
    const context = { testbed, stand, clock, pace, observer, timeoutMs: timeout, interrupt, person };
    stopped = await new StepRunner(context).play(script.steps).then(() => undefined, onlyStopped);
    // If the run was cut short, leave out the measurements that it did not reach.
    measurements = script.measurements
      .map((each) => measured(each, each.take(observer)))
      .filter(({ values }) => !stopped || values.length);
    const outside = measurements.findIndex(({ result }) => result === 'FAIL');
    const failed = measurements[outside];
    if (failed && !stopped) {
      const t = observer.stops.at(-1)?.atcAt ?? clock.now();
      stopped = new Stopped('FAIL', describeMeasured(failed), t, script.measurements[outside]?.place);
    }
    if (stopped?.result === 'FAIL' && pace.longestStallMs > testbed.reactionMs / 2) {
      stopped.message += ` (this computer stalled for ${formatMs(pace.longestStallMs)} in the run)`;
    }
    if (stopped?.t !== undefined) {
      await pace.until(() => interrupt.aborted, stopped.t + AFTER_MS).catch(onlyStopped);
      signals = diagramOf(observer, script, stopped.t, stopped.result);
    }
    const benchFault = stopped?.result !== 'ERROR' && stand.benchFault?.(stopped ? 'FAIL' : 'PASS');
    if (benchFault) stopped = new Stopped('ERROR', benchFault, clock.now());
  } finally {
    await stand.stop();
  }
  const verdicts = observer.invariants.verdicts().map(({ id, result, tested }) => ({ id, result, tested }));
  const judged = { invariants: verdicts.filter((each) => !isHazard(each)), hazards: verdicts.filter(isHazard) };
  return {
    result: { ...resultOf(stopped, signals), durationMs: Math.round(clock.now()), measurements, ...judged },
    trace: { header: stand.header, records: observer.records },
  };
}

function onlyStopped(error: unknown): Stopped {
  if (error instanceof Stopped) return error;
  throw error;
}

function problemOf({ message, place, t }: Stopped, signals: string | null): Problem {
  return { message, fileLine: place?.line ?? null, atMs: t === undefined ? null : Math.round(t), signals };
}

/** Draws a stop's usual signals around `t`, and those of single doors that the scenario names. */
function diagramOf({ records }: Observer, { conditions }: Script, t: number, label: string): string {
  const [from, to] = [Math.max(0, t - BEFORE_MS), t + AFTER_MS];
  const scope = new Scope();
  for (const record of records) if (record.t <= to) scope.listener(record);
  const usual = scope.window(from, to).lanes.map(({ name }) => name);
  const named = conditions.flatMap(({ terms }) =>
    terms.flatMap(({ needs: [need], text }) =>
      typeof need === 'object' && 'sees' in need && text.startsWith(need.sees) ? need.sees : [],
    ),
  );
  const more = [...new Set(named)].filter((name) => !usual.includes(name)).slice(0, MOST_DOOR_LANES);
  return textDiagram(scope.window(from, to, [...usual, ...more]), { cursor: { t, label } });
}
