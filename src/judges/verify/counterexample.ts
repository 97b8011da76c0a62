import { stringify } from 'yaml';
import { DEFAULT_TIMING, orderedDoors, type Platform, type Timing } from '../../base/platform/settings.js';
import { type InputName, inputNames, type Levels, outputNames } from '../../base/signals/names.js';
import { formatDuration } from '../../base/time/duration.js';
import { textDiagram } from '../../base/waves/diagram-text.js';
import { Controller } from '../../core/controller.js';
import { formatSignalRows, SIGNAL_CSV_HEADER } from '../captures/signal-csv.js';
import { Judge } from '../verdicts/judge.js';
import type { Proof } from './explore.js';

const STEP_MS = 10;

/** A breach's path as the two files that `replay` takes. */
export interface Counterexample {
  rig: string;
  inputs: string;
  until: string;
  /** Whether these timings give the path's order of timers. The search allows any order. */
  reproduced: boolean;
  /** A timing diagram of the breach, if it is of a hazard's rule. */
  signals: string | null;
}

export function counterexample(platform: Platform, proof: Proof): Counterexample {
  for (const timing of timingsToTry()) {
    const attempted = attempt(platform, timing, proof);
    if (attempted.reproduced) return attempted;
  }
  return attempt(platform, DEFAULT_TIMING, proof);
}

/** The usual timing first, then each choice of which timers are short. */
function timingsToTry(): Timing[] {
  const names = ['dwell', 'signalRoomDelay', 'followTimeout', 'reopenConfirm', 'retryWait'] as const;
  const choices = Array.from({ length: 2 ** names.length }, (_, short) => {
    const timing = { ...DEFAULT_TIMING };
    for (const [index, name] of names.entries()) timing[name] = short & (1 << index) ? 200 : 60_000;
    return timing;
  });
  return [DEFAULT_TIMING, ...choices];
}

function attempt(platform: Platform, timing: Timing, { id, path = [] }: Proof): Counterexample {
  const controller = new Controller({ ...platform, timing });
  const judge = new Judge(0, { ...platform, timing });
  const zeros = (names: string[]): Levels => Object.fromEntries(names.map((name) => [name, 0]));
  const levels = zeros(inputNames(platform.doors));
  judge.listener({ t: 0, kind: 'inputs', set: { ...levels } });
  judge.listener({ t: 0, kind: 'outputs', set: zeros(outputNames(orderedDoors(platform))) });
  let csv = SIGNAL_CSV_HEADER;
  let t = -STEP_MS;
  let reproduced = false;
  const update = (at: number, set: Levels<InputName>) => {
    const { outputs, vetoes } = controller.update(at, set);
    reproduced ||= vetoes.some(({ invariant }) => invariant.id === id);
    judge.listener({ t: at, kind: 'inputs', set });
    judge.listener({ t: at, kind: 'outputs', set: outputs });
    judge.watch.verdicts();
  };
  try {
    for (const { inputs, due, relaysDue } of path) {
      const deadlines = [
        ...due.map((timer) => controller.dueAt(timer)),
        ...relaysDue.map((relay) => judge.watch.monitors?.dueAt(relay)),
      ];
      const first = t < 0;
      t = Math.max(t + STEP_MS, ...deadlines.map((at) => at ?? 0));
      const changed = inputNames(platform.doors).filter((signal) => inputs.has(signal) !== (levels[signal] === 1));
      const changes: Levels<InputName> = Object.fromEntries(
        changed.map((signal) => [signal, inputs.has(signal) ? 1 : 0]),
      );
      Object.assign(levels, changes);
      csv += formatSignalRows(t, changes);
      while (controller.deadline < t) update(controller.deadline, {});
      update(t, first ? { STALE: 0, ...changes } : changes);
    }
  } catch {
    reproduced = id === 'settles';
  }
  judge.listener({ t: t + STEP_MS, kind: 'note', text: 'The path ends' });
  const { violations, around } = judge.judgement();
  const violation = violations.find((each) => each.id === id);
  const durations = Object.entries(timing).map(([name, ms]) => [name, formatDuration(ms)]);
  return {
    rig: stringify({ version: 1, ...platform, timing: Object.fromEntries(durations) }),
    inputs: csv,
    until: formatDuration(Math.max(0, t)),
    reproduced: reproduced || violation !== undefined,
    signals: violation && around ? textDiagram(around, { cursor: { t: violation.t, label: id } }) : null,
  };
}
