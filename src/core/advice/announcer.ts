// Tells the trace what each turn has changed: the charts' states, the alarms, and why there is no code.
// It runs after the outputs have been sent, so none of this delays a relay.

import { isEmpty } from '../../base/signals/names.js';
import { type Clock, Pending } from '../../base/time/clock.js';
import type { Controller } from '../controller.js';
import { code, drive, evacuation, gap, psd, room, stop, track } from '../equations/charts.js';
import { dwellBegan } from '../equations/dwell.js';
import { all, not } from '../equations/terms.js';
import type { Veto } from '../gate.js';
import type { Journal } from '../loop/journal.js';
import type { Logic } from '../scan/logic.js';
import { type Chart, readerOf, type State } from '../scan/scan.js';
import { perSituation, type Situation } from '../scan/situation.js';
import { alarmsOf, findingsOf, sayOfDoors } from './alarms.js';
import { reasonsFor, type Withheld } from './reasons.js';

/**
 * This is over three times the usual stroke. It only raises an alarm, since an open door withholds the code at
 * once.
 */
const CLOSING_LIMIT_MS = 10_000;
const IN_THE_GAP = 'Something was between the train and the PSDs. Inspect the gap, then reset';
const GATE_REFUSED = {
  reasons: ['the gate has refused it'],
  advice: ['Read the alarm, and report it as a fault in psdctl'],
};

const obstacleAtLock = all('OCC', 'DOOR_CLOSED_n', 'DOOR_OBSTRUCTED_n');
const notLocked = not('DOOR_CLOSED_n');

/** What a situation means for staff. */
function explain(logic: Logic, situation: Situation, withheld: Withheld) {
  const findings = findingsOf(logic, situation.read);
  const [alarms, notes] = logic.platform.supervision === 'strict' ? [findings, []] : [[], findings];
  return {
    alarms: new Map([
      ...alarmsOf(logic, situation.read),
      ...alarms.map(({ id, what, advice }) => [id, `${what}. ${advice}`] as const),
    ]),
    notes: notes.map(({ what }) => `${what}. Strict supervision would act on that`),
    withheld,
    words: wordsOf(withheld),
    gapLatched: situation.read(logic.circuit(gap.is('latched'))),
    /** By the situation that came before this one. */
    changes: new WeakMap<Situation, Change>(),
  };
}
type Explanation = ReturnType<typeof explain>;

/** What the trace is told when one situation follows another. */
interface Change {
  charts: Record<string, string[]>;
  dwellBegan: boolean;
  drivesMoved: Logic['drives'];
}

const wordsOf = ({ reasons, advice }: Withheld) => `${reasons}\n${advice}`;

export class Announcer {
  readonly #explain: (situation: Situation) => Explanation;
  /**
   * The charts whose states the trace holds. A door's own charts would swell it, and their alarms say all that
   * they know.
   */
  readonly #traced: Chart[];
  readonly #closing = new Map<Chart, Pending>();
  #situation: Situation | undefined;
  #told: Explanation | undefined;
  #words: string | undefined;

  constructor(
    private readonly controller: Controller,
    private readonly clock: Clock,
    private readonly journal: Journal,
  ) {
    const { logic } = controller;
    const whyWithheld = reasonsFor(logic);
    this.#explain = perSituation((situation) => explain(logic, situation, whyWithheld(situation)));
    this.#traced = [
      ...[track, evacuation, room, psd].map((named) => logic.chart(named)),
      ...logic.drives.map(([door]) => logic.chart(drive, door)),
      ...[gap, code, stop].map((named) => logic.chart(named)),
    ];
  }

  /** `dwellMs` is the length of a dwell that begins now. */
  update(at: number, vetoes: readonly Veto[], dwellMs: number): void {
    const { journal } = this;
    const { situation, on } = this.controller;
    const [before, told] = [this.#situation, this.#told];
    const explanation = this.#explain(situation);
    const change = (before && explanation.changes.get(before)) ?? this.#changeFrom(before?.state ?? []);
    if (before) explanation.changes.set(before, change);
    this.#situation = situation;
    this.#told = explanation;

    if (!isEmpty(change.charts)) journal.add({ kind: 'states', charts: change.charts }, at);
    if (change.dwellBegan) journal.add({ kind: 'dwell', ms: dwellMs }, at);
    for (const { invariant, outputs } of vetoes) {
      journal.alarm(`gate:${invariant.id}`, `The gate refused ${outputs.join(', ')}: ${invariant.text}`);
    }
    if (explanation !== told) this.#tellAlarms(explanation, told);
    const isRefused = vetoes.length > 0 && situation.wanted.has('ATC') && !on.has('ATC');
    const words = isRefused ? wordsOf(GATE_REFUSED) : explanation.words;
    if (words !== this.#words)
      journal.add({ kind: 'withheld', ...(isRefused ? GATE_REFUSED : explanation.withheld) }, at);
    this.#words = words;
    if (explanation.gapLatched || told?.gapLatched)
      journal.alarm('gap', explanation.gapLatched ? this.#gapWords() : null);
    for (const doors of change.drivesMoved) this.#driveMoved(doors, before?.state ?? []);
  }

  #changeFrom(before: State): Change {
    const { logic, situation, input } = this.controller;
    const { state } = situation;
    const hasMoved = ({ index }: Chart) => state[index] !== before[index];
    const charts = this.#traced.filter(hasMoved).map(({ name, index }) => [name, state[index]?.paths]);
    return {
      charts: Object.freeze(Object.fromEntries(charts)),
      dwellBegan: readerOf(input, state, before)(logic.circuit(dwellBegan)),
      drivesMoved: logic.drives.filter(([door]) => hasMoved(logic.chart(drive, door))),
    };
  }

  #tellAlarms(explanation: Explanation, told: Explanation | undefined): void {
    const { journal } = this;
    for (const id of told?.alarms.keys() ?? []) if (!explanation.alarms.has(id)) journal.alarm(id, null);
    for (const [id, text] of explanation.alarms) journal.alarm(id, text);
    for (const text of explanation.notes) if (!told?.notes.includes(text)) journal.add({ kind: 'note', text });
  }

  /** The alarm goes on naming a door after that door has stopped reporting its obstacle. */
  #gapWords(): string {
    const { logic, situation } = this.controller;
    const doors = logic.doorsWhere(obstacleAtLock, situation.read);
    const named = sayOfDoors(doors, 'known to have met an obstacle while locked. Inspect the gap there, then reset');
    return named || (this.journal.alarms.get('gap') ?? IN_THE_GAP);
  }

  #driveMoved(doors: number[], before: State): void {
    const chart = this.controller.logic.chart(drive, doors[0]);
    const [was, now] = [before[chart.index], this.controller.situation.state[chart.index]];
    const id = `unlocked:${chart.name}`;
    const say = (what: string) => {
      const { logic, situation } = this.controller;
      const text = sayOfDoors(logic.doorsWhere(notLocked, situation.read, doors), what);
      if (text) this.journal.alarm(id, text);
    };
    const limit = this.#closing.get(chart) ?? new Pending(this.clock);
    this.#closing.set(chart, limit);
    limit.cancel();
    if (!now?.tags.has('closing')) this.journal.alarm(id, null);
    else if (was?.tags.has('locked')) say('open with no order');
    else limit.set(CLOSING_LIMIT_MS, () => say('not locked 10 s after the close order'));
  }
}
