import { expect } from 'vitest';
import { defineRig } from '../../src/app/rig/rig.js';
import { Replay } from '../../src/core/replay.js';

const levelsOf = (text) =>
  Object.fromEntries(
    text
      .split(/\s+/)
      .filter(Boolean)
      .map((word) => [word.slice(1), word[0] === '+' ? 1 : 0]),
  );

/**
 * Runs the bare controller on a script of `seconds: '+RISES -FALLS'`, from an empty one-door platform.
 * `changes(output)` lists the seconds at which an output changed after time 0, as '+t' or '-t'.
 */
export function drive(definition, script, untilSeconds = 120) {
  const closed = Array.from({ length: definition.doors ?? 1 }, (_, door) => `+DOOR_CLOSED_${door + 1}`).join(' ');
  const steps = { ...script, 0: `+LAT ${closed} ${script[0] ?? ''}` };
  const times = Object.keys(steps).sort((a, b) => a - b);
  return driveSteps(
    definition,
    times.map((t) => [Math.round(t * 1000), levelsOf(steps[t])]),
    untilSeconds,
  );
}

/** The same, on [milliseconds, levels]. */
export function driveSteps(definition, steps, untilSeconds) {
  const rig = defineRig({ doors: 1, ...definition });
  const history = [];
  const refusals = [];
  const replay = new Replay(
    rig,
    (t, outputs) => history.push({ t: t / 1000, outputs }),
    (t, text) => refusals.push({ t, text }),
  );
  for (const [t, levels] of steps) replay.feed(t, levels);
  replay.feed(untilSeconds * 1000);
  expect(refusals).toEqual([]);
  return {
    changes: (output) =>
      history
        .filter(({ t, outputs }) => t > 0 && output in outputs)
        .map(({ t, outputs }) => `${outputs[output] ? '+' : '-'}${t}`)
        .join(' '),
    onAt: (seconds) =>
      Object.entries(Object.assign({}, ...history.filter(({ t }) => t <= seconds).map(({ outputs }) => outputs)))
        .filter(([, value]) => value)
        .map(([name]) => name)
        .sort(),
  };
}
