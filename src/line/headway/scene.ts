import { safeDistance } from '../braking.js';
import { tenths } from '../present.js';
import { lengthOf, type Span, toKmh } from '../track.js';
import type { Keyframe } from './browser/animation.js';
import type { Course, System } from './course.js';
import { originOf } from './figures.js';
import { isDelay } from './search.js';
import { latenessOf, type Run, TICKS_A_SECOND } from './simulate.js';
import type { Study } from './study.js';

/** One fleet's runs, reduced to the keyframes that are needed to draw them. */
export interface Scene {
  system: System;
  course: Course;
  interval: number;
  /** The track that is drawn: the line and a little at each end. */
  view: Span;
  /** `lateFrom` is when it first fell behind its time, or null if it never did. */
  trains: { frames: Keyframe[]; lateFrom: number | null; checked: number }[];
}

export function sceneOf(study: Study, system: System, fleet: 'timetable' | 'held'): Scene {
  const { course, headway, [fleet]: shown } = study[system];
  const { track } = study.line;
  const edge = lengthOf(track) / 12;
  const view = { from: Math.max(course.from, track.from - edge), to: Math.min(course.to, track.to + edge) };
  const trains = shown.runs.map((run) => ({
    frames: keyframesOf(course, run, headway.alone),
    lateFrom: latenessOf(run, headway.alone).some(isDelay) ? lateFrom(run, headway.alone) : null,
    checked: checkedFor(run, headway.alone),
  }));
  return { system, course, interval: shown.interval, view, trains };
}

function lateFrom({ due, entered, heads }: Run, alone: Run): number {
  const behind = entered > due ? 0 : heads.findIndex((head, tick) => head < (alone.heads[tick] ?? head) - 0.01);
  return tenths((entered + Math.max(0, behind)) / TICKS_A_SECOND - originOf(alone));
}

/** The ticks that a train lost while moving. Only those show on a plot of speed against distance. */
const checkedFor = (run: Run, alone: Run) => movingTicks(run) - movingTicks(alone);
const movingTicks = ({ speeds }: Run) => speeds.reduce((sum, speed) => sum + (speed > 0 ? 1 : 0), 0);

/** Makes a frame about every second while the speed changes, and none while it is constant. */
function keyframesOf({ track, line }: Course, { entered, heads, speeds }: Run, alone: Run): Keyframe[] {
  const stride = Math.max(TICKS_A_SECOND, Math.ceil(alone.heads.length / 2000));
  const frames: Keyframe[] = [];
  heads.forEach((head, tick) => {
    const speed = speeds[tick] ?? 0;
    const steadyFor = (ticks: number) => speeds[tick - ticks] === speed && speeds[tick + ticks] === speed;
    const stopsOrStarts = speed === 0 && !steadyFor(1);
    if (!stopsOrStarts && tick < heads.length - 1 && (tick % stride || steadyFor(stride))) return;
    const time = (entered + tick) / TICKS_A_SECOND - originOf(alone);
    const safe = safeDistance(track, line.vehicle, head, speed);
    frames.push([tenths(time), tenths(head), tenths(toKmh(speed)), Math.round(safe)]);
  });
  return frames;
}

/** From the first train coming into view to the last leaving it, across all the scenes. */
export function periodOf(scenes: Scene[]): Span {
  const times = scenes.flatMap(({ trains, view }) => [
    trains[0]?.frames.findLast(([, head]) => head <= view.from)?.[0] ?? 0,
    trains.at(-1)?.frames.at(-1)?.[0] ?? 0,
  ]);
  return { from: Math.floor(Math.min(...times)), to: Math.ceil(Math.max(...times)) };
}
