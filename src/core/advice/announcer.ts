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
import type { ChartState } from '../scan/stepper.js';
import { alarmsOf, findingsOf, sayOfDoors } from './alarms.js';
import { reasonsFor, type Withheld } from './reasons.js';

/** This is over three times the usual stroke. It only raises an alarm, since an open door withholds the code at once. */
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
  };
}
const wordsOf = (withheld: Withheld | undefined) => withheld && `${withheld.reasons}\n${withheld.advice}`;
type Explanation = ReturnType<typeof explain>;

export class Announcer {
  readonly #explain: (situation: Situation) => Explanation;
  /** The charts whose states the trace holds. A door's own charts would swell it, and their alarms say all that they know. */
  readonly #traced: Chart[];
  readonly #closing = new Map<Chart, Pending>();
  #situation: Situation | undefined;
  #told: Explanation | undefined;
  #withheld: Withheld | undefined;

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
    const { logic, situation, input, on } = this.controller;
    const before = this.#situation?.state ?? [];
    const isNew = situation !== this.#situation;
    this.#situation = situation;

    if (isNew) this.#tellStates(at, before, situation.state);
    if (readerOf(input, situation.state, before)(logic.circuit(dwellBegan)))
      journal.add({ kind: 'dwell', ms: dwellMs }, at);
    for (const { invariant, outputs } of vetoes) {
      journal.alarm(`gate:${invariant.id}`, `The gate refused ${outputs.join(', ')}: ${invariant.text}`);
    }

    const [explanation, told] = [this.#explain(situation), this.#told];
    this.#told = explanation;
    if (isNew) this.#tellAlarms(explanation, told);
    const withheld = situation.wanted.includes('ATC') && !on.has('ATC') ? GATE_REFUSED : explanation.withheld;
    if (withheld !== this.#withheld && wordsOf(withheld) !== wordsOf(this.#withheld))
      journal.add({ kind: 'withheld', ...withheld }, at);
    this.#withheld = withheld;
    if (!isNew) return;
    journal.alarm('gap', situation.read(logic.circuit(gap.is('latched'))) ? this.#gapWords() : null);
    for (const doors of logic.drives) {
      const chart = logic.chart(drive, doors[0]);
      const [was, now] = [before[chart.index], situation.state[chart.index]];
      if (now && now !== was) this.#driveMoved(chart, doors, was, now);
    }
  }

  #tellAlarms(explanation: Explanation, told: Explanation | undefined): void {
    const { journal } = this;
    for (const id of told?.alarms.keys() ?? []) if (!explanation.alarms.has(id)) journal.alarm(id, null);
    for (const [id, text] of explanation.alarms) journal.alarm(id, text);
    for (const text of explanation.notes) if (!told?.notes.includes(text)) journal.add({ kind: 'note', text });
  }

  #tellStates(at: number, before: State, now: State): void {
    const charts: Record<string, string[]> = {};
    for (const { name, index } of this.#traced)
      if (now[index] && now[index] !== before[index]) charts[name] = now[index].paths;
    if (!isEmpty(charts)) this.journal.add({ kind: 'states', charts }, at);
  }

  /** The alarm goes on naming a door after that door has stopped reporting its obstacle. */
  #gapWords(): string {
    const { logic, situation } = this.controller;
    const doors = logic.doorsWhere(obstacleAtLock, situation.read);
    const named = sayOfDoors(doors, 'known to have met an obstacle while locked. Inspect the gap there, then reset');
    return named || (this.journal.alarms.get('gap') ?? IN_THE_GAP);
  }

  #driveMoved(chart: Chart, doors: number[], before: ChartState | undefined, now: ChartState): void {
    const id = `unlocked:${chart.name}`;
    const say = (what: string) => {
      const { logic, situation } = this.controller;
      const text = sayOfDoors(logic.doorsWhere(notLocked, situation.read, doors), what);
      if (text) this.journal.alarm(id, text);
    };
    const limit = this.#closing.get(chart) ?? new Pending(this.clock);
    this.#closing.set(chart, limit);
    limit.cancel();
    if (!now.tags.has('closing')) this.journal.alarm(id, null);
    else if (before?.tags.has('locked')) say('open with no order');
    else limit.set(CLOSING_LIMIT_MS, () => say('not locked 10 s after the close order'));
  }
}
