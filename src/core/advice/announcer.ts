import { type Clock, Pending } from '../../base/time/clock.js';
import { capitalised, doorsAre } from '../../base/words.js';
import type { Controller } from '../controller.js';
import type { Journal } from '../loop/journal.js';
import type { ChartState } from '../scan/chart.js';
import type { Logic } from '../scan/logic.js';
import { Situations } from '../scan/situation.js';
import type { Stage } from '../scan/stage.js';
import { doorsWhere, type Explanation } from './explanation.js';

/** Over three times the usual stroke. It only raises an alarm: an open door withholds the code at once. */
const CLOSING_LIMIT_MS = 10_000;
const IN_THE_GAP = 'Something was between the train and the PSDs. Inspect the gap, then reset';

/** Tells the trace what changes for staff: alarms, remarks, and why there is no code. */
export class Announcer {
  #situation = Situations.nothing();
  #told: Explanation | undefined;
  readonly #closing = new Map<Stage, Pending>();

  constructor(
    private readonly controller: Controller,
    private readonly clock: Clock,
    private readonly journal: Journal,
  ) {}

  update(explanation: Explanation, at: number): void {
    const { journal } = this;
    const { logic, situation } = this.controller;
    const [before, told] = [this.#situation, this.#told];
    if (situation === before) return;
    this.#situation = situation;
    this.#told = explanation;

    for (const id of told?.alarms.keys() ?? []) if (!explanation.alarms.has(id)) journal.alarm(id, null);
    for (const [id, text] of explanation.alarms) journal.alarm(id, text);
    for (const text of explanation.remarks) if (!told?.remarks.includes(text)) journal.add({ kind: 'note', text });
    if (explanation.key !== told?.key) journal.add({ kind: 'withheld', ...explanation.withheld }, at);
    journal.alarm('gap', explanation.gapLatched ? this.#gapWords() : null);
    for (const group of logic.drives) {
      const [was, now] = [before.state[group.drive.index], situation.state[group.drive.index]];
      if (now && now !== was) this.#driveMoved(group, was, now);
    }
  }

  /** The door is still named when its report has ended. */
  #gapWords(): string {
    const { logic, input } = this.controller;
    const struck = input('OCC')
      ? doorsWhere(logic.doors, ({ closed, obstructed }) => input(closed) && input(obstructed))
      : [];
    if (!struck.length) return this.journal.alarms.get('gap') ?? IN_THE_GAP;
    return `${capitalised(doorsAre(struck))} known to have met an obstacle while locked. Inspect the gap there, then reset`;
  }

  #driveMoved({ drive, doors }: Logic['drives'][number], before: ChartState | undefined, now: ChartState): void {
    const id = `unlocked:${drive.name}`;
    const say = (what: string) => {
      const unlocked = doorsWhere(doors, ({ closed }) => !this.controller.input(closed));
      if (unlocked.length) this.journal.alarm(id, `${capitalised(doorsAre(unlocked))} ${what}`);
    };
    const limit = this.#closing.get(drive) ?? new Pending(this.clock);
    this.#closing.set(drive, limit);
    limit.cancel();
    if (!now.tags.has('closing')) this.journal.alarm(id, null);
    else if (before?.tags.has('locked')) say('open with no order');
    else limit.set(CLOSING_LIMIT_MS, () => say('not locked 10 s after the close order'));
  }
}
