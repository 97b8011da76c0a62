import { emptyPlatform } from '../../../base/signals/names.js';
import { formatMoment, formatMs, roundToMicrosecond } from '../../../base/time/duration.js';
import { Recorder } from '../../../base/trace/recorder.js';
import type { TraceListener } from '../../../base/trace/records.js';
import { textDiagram } from '../../../base/waves/diagram-text.js';
import { capitalised } from '../../../base/words.js';
import { type StopMeasure, StopMeter } from '../../../judges/latency/measure.js';
import { LatencyTally } from '../../../judges/latency/summary.js';
import { hazardSettings, type Violation } from '../../../judges/verdicts/invariant-watch.js';
import { Judge } from '../../../judges/verdicts/judge.js';
import type { PlantSettings } from '../../../world/plant/settings.js';
import { type RunResult, Stopped } from '../outcome.js';
import { Pace } from '../pace.js';
import { CONTROLLER_LOST } from '../testbed.js';
import type { TheirController } from './controller.js';
import { ServedStand } from './stand.js';
import type { Terminals } from './terminals.js';
import { awaitController } from './testbed.js';

/** The trains count as stuck when a stop has taken this much longer than it should. */
const SPARE_MS = 30_000;
const MATCHED_WITHIN_MS = 150;

export interface FreeRunOptions {
  plant: PlantSettings;
  stops: number | undefined;
  forMs: number | undefined;
  latencyLimitMs: number | undefined;
  record: string | undefined;
  interrupt: AbortSignal;
  onRecord: TraceListener;
  onStop(stop: StopMeasure): void;
  onViolation(violation: Violation): void;
}

/**
 * The default limit for close-to-ATC. It is the time that the doors and the signal room need, plus two reactions: one
 * for the close order, and one for the speed code.
 */
function fairLatency(
  { close, timing, reactionMs }: TheirController,
  { psd, train, radioDelay }: PlantSettings,
): number {
  if (close === 'matched') return MATCHED_WITHIN_MS + psd.spread + timing.signalRoomDelay + 2 * reactionMs;
  const headStart = close === 'simultaneous' ? train.stroke - radioDelay : 0;
  return Math.max(0, psd.stroke + psd.spread - Math.max(0, headStart)) + timing.signalRoomDelay + 2 * reactionMs;
}

/** Sends train after train, and judges the invariants and each stop's latency. */
export async function freeRun(controller: TheirController, terminals: Terminals, options: FreeRunOptions) {
  const { timing } = controller;
  const reactionMs = controller.reactionMs + terminals.allowanceMs;
  const { interrupt, stops = Number.POSITIVE_INFINITY, forMs = Number.POSITIVE_INFINITY } = options;
  const { firstTrain, nextTrain, train, psd, driver } = options.plant;
  const [first, next] = [typeof firstTrain === 'number' ? firstTrain : 0, nextTrain === 'never' ? 0 : nextTrain];
  const plant = { ...options.plant, firstTrain: first, nextTrain: next };
  const latencyLimitMs = options.latencyLimitMs ?? fairLatency({ ...controller, reactionMs }, plant);
  const sum = (...times: (number | 'never')[]) => times.reduce<number>((all, ms) => all + (ms === 'never' ? 0 : ms), 0);
  const standing = sum(
    timing.dwell,
    timing.signalRoomDelay,
    2 * train.stroke,
    psd.stroke,
    psd.spread,
    3 * driver.reaction,
  );
  const longestStop = sum(first, next, train.runIn, train.runOut, driver.leavesAfter, standing, SPARE_MS);

  const clock = terminals.stopwatch();
  const stand = new ServedStand({ ...controller, plant }, terminals, clock, reactionMs);
  const watched = controller.hazards ? hazardSettings(stand.header, controller) : undefined;
  const judge = new Judge(reactionMs, watched, { published: controller.published, onViolation: options.onViolation });
  const tally = new LatencyTally();
  const failures: string[] = [];
  const errors = new Set<string>();
  let recorder: Recorder | undefined;
  try {
    if (options.record) recorder = new Recorder(options.record, stand.header, (fault) => fault && errors.add(fault));
    terminals.show(emptyPlatform(controller.doors));
    await awaitController(terminals, controller.waitMs, interrupt);

    const began = clock.now();
    let lastStopAt = began;
    let lostAt: number | undefined;
    let berthedAt: number | undefined;
    const meter = new StopMeter(stand.header, (stop) => {
      lastStopAt = stop.atcAt;
      berthedAt = undefined;
      tally.add(stop);
      options.onStop(stop);
    });
    stand.subscribe((record) => {
      for (const listener of [judge.listener, recorder?.listener, options.onRecord, meter.listener]) listener?.(record);
      if (record.kind === 'inputs' && record.set.TB) berthedAt = record.t;
      if (record.kind !== 'alarm' || record.id !== CONTROLLER_LOST) return;
      lostAt = record.text === null ? undefined : record.t;
      if (record.text && !errors.size) errors.add(`${record.text}, at ${formatMoment(record.t)}`);
    });
    stand.start();

    const pace = new Pace(clock);
    const stuck = () => lostAt === undefined && clock.now() - lastStopAt > longestStop;
    const gone = () =>
      clock.now() - (lostAt ?? clock.now()) > controller.waitMs || stand.benchFault?.('PASS') !== undefined;
    await pace.until(() => {
      // A breach that continues with no change makes no record, so move the judge's time on to have it reported.
      judge.watch.advanceTo(roundToMicrosecond(clock.now()));
      return interrupt.aborted || tally.closeToAtcMs.length >= stops || stuck() || gone();
    }, began + forMs);
    if (stuck() && terminals.whyNoOutputs) errors.add(capitalised(terminals.whyNoOutputs));
    else if (stuck()) failures.push(`No stop was completed in ${formatMs(longestStop)}`);
    else if (berthedAt !== undefined && lostAt === undefined && clock.now() - berthedAt > standing + 10 * reactionMs) {
      errors.add(`The last train had stood for ${formatMs(clock.now() - berthedAt)} with no code when the run ended`);
    }
    // Wait for one more reaction time, so that a breach that began at the very end is still reported.
    await pace.until(() => false, clock.now() + reactionMs + 1);
    judge.listener({ t: clock.now(), kind: 'note', text: 'The run ends' });
    const { length } = tally.closeToAtcMs;
    if (!length) errors.add('No stop was completed, so nothing is known of the latency');
    else if (options.stops && length < stops) errors.add(`Only ${length} of ${stops} stops were completed`);
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    errors.add(error.message);
  } finally {
    await stand.stop();
    await recorder?.close();
  }

  const { invariants, hazards, violations, around } = judge.judgement();
  const latency = tally.summary();
  const slow = tally.closeToAtcMs.filter((ms) => ms > latencyLimitMs).length;
  if (slow) failures.push(`Close-to-ATC was over ${formatMs(latencyLimitMs)} in ${slow} of ${latency.count} stops`);
  for (const { id, text } of [...invariants, ...hazards].filter(({ result }) => result === 'broken')) {
    failures.push(`${id} was broken: ${text}`);
  }
  const benchFault = stand.benchFault?.(failures.length ? 'FAIL' : 'PASS');
  if (benchFault) failures.length = 0;
  const problems = benchFault ? [capitalised(benchFault)] : [...failures, ...errors];
  const [worst] = benchFault ? [] : violations;
  return {
    version: 1,
    result: (failures.length ? 'FAIL' : problems.length ? 'ERROR' : 'PASS') as RunResult['result'],
    problems,
    reactionMs,
    latencyLimitMs,
    latency,
    invariants: benchFault ? [] : invariants,
    hazards: benchFault ? [] : hazards,
    violations: benchFault ? [] : violations,
    /** A timing diagram of the first violation. */
    signals: worst && around ? textDiagram(around, { cursor: { t: worst.t, label: worst.id } }) : null,
  };
}

export type FreeRunReport = Awaited<ReturnType<typeof freeRun>>;

/** Presents the run as one test case, for JUnit. */
export function asTestCase(
  { result, problems, signals }: FreeRunReport,
  { line, close }: TheirController,
  durationMs: number,
): RunResult {
  const problem = result === 'PASS' ? null : { message: problems.join('. '), fileLine: null, atMs: null, signals };
  const nothing = { rules: [], measurements: [], invariants: [], hazards: [], trace: null };
  return { name: 'Train after train', file: 'free-run', line, close, result, durationMs, problem, ...nothing };
}
