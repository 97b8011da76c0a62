import { doorNumbers } from '../../base/signals/names.js';
import { PlatformView } from '../../base/trace/platform-view.js';
import type { RigSummary, TraceRecord } from '../../base/trace/records.js';
import { whyWithheld } from '../../base/trace/withheld.js';
import { type StopMeasure, StopMeter } from '../../judges/latency/measure.js';
import { MOST_LISTED, type Status } from './protocol.js';

/** `t` is the trace's time, in milliseconds. */
export type PlatformEvent = { t: number } & (
  | { event: 'arrival' | 'doorsOpened' | 'doorsClosed' | 'departure'; train: string | null }
  | ({ event: 'latency' } & Pick<StopMeasure, 'train' | 'stop' | 'closeToAtcMs' | 'buttonToAtcMs' | 'breakdownMs'>)
  | { event: 'alarm'; id: string; text: string }
  | { event: 'alarmCleared'; id: string }
);

/** Turns the trace into what the control centre is told. */
export class Reporter {
  readonly #view: PlatformView;
  readonly #meter: StopMeter;
  #closeToAtcMs: number | null = null;
  /**
   * The train's visit, from arrival to departure. It keeps the train's number after TB turns off as the train leaves.
   */
  #visit: { train: string | null } | undefined;
  #doorsOpen = false;

  constructor(
    rig: RigSummary,
    private readonly tell: (event: PlatformEvent) => void,
  ) {
    this.#view = new PlatformView(rig);
    this.#meter = new StopMeter({ rig }, ({ atcAt, train, stop, closeToAtcMs, buttonToAtcMs, breakdownMs }) => {
      this.#closeToAtcMs = closeToAtcMs;
      tell({ event: 'latency', t: atcAt, train, stop, closeToAtcMs, buttonToAtcMs, breakdownMs });
    });
  }

  see(record: TraceRecord): void {
    this.#view.add(record);
    if (record.kind === 'inputs' || record.kind === 'outputs') this.#followStop(record.t);
    else if (record.kind === 'alarm') {
      const { t, id, text } = record;
      this.tell(text === null ? { event: 'alarmCleared', t, id } : { event: 'alarm', t, id, text });
    }
    this.#meter.listener(record);
  }

  status(commands: boolean): Status {
    const { rig, on, train, alarms } = this.#view;
    const berthed = on('TB') && on('OCC') && !on('STALE');
    return {
      state: 'online',
      name: rig.name,
      line: rig.line,
      berthed,
      train: berthed ? train : null,
      doors: rig.doors,
      doorsLocked: on('STALE') ? null : this.#locked(),
      code: on('ATC'),
      withheld: whyWithheld(this.#view),
      hold: on('HDO'),
      override: on('OVERRIDE'),
      dwellMs: rig.timing.dwell,
      stops: this.#meter.stops,
      closeToAtcMs: this.#closeToAtcMs,
      alarmCount: alarms.size,
      alarms: [...alarms].slice(-MOST_LISTED).map(([id, { text }]) => ({ id, text })),
      commands,
    };
  }

  /**
   * Reports what the doors' own switches show, not what was ordered. Nothing is reported while the inputs are stale.
   */
  #followStop(t: number): void {
    const { on, rig, train } = this.#view;
    if (on('STALE')) return;
    const arrives = !this.#visit && on('TB') && on('OCC');
    if (arrives) this.#visit = { train };
    if (this.#visit) this.#visit.train = train ?? this.#visit.train;
    const tell = (event: 'arrival' | 'doorsOpened' | 'doorsClosed' | 'departure') =>
      this.tell({ event, t, train: this.#visit?.train ?? null });

    if (arrives) tell('arrival');
    const allLocked = this.#locked() === rig.doors;
    if (this.#doorsOpen ? allLocked : !allLocked && on('PSD_OPEN')) {
      this.#doorsOpen = !allLocked;
      tell(allLocked ? 'doorsClosed' : 'doorsOpened');
    }
    if (this.#visit && !on('OCC')) {
      tell('departure');
      this.#visit = undefined;
    }
  }

  #locked(): number {
    return doorNumbers(this.#view.rig.doors).filter((door) => this.#view.on(`DOOR_CLOSED_${door}`)).length;
  }
}
