import { type LineNumber, variantOf } from '../../base/platform/variants.js';
import type { TrainPhase } from '../../base/trace/records.js';
import type { PlantContext } from './context.js';
import { type MarkerEvent, wrongWayMarkers } from './masking.js';
import { brakeToStand, hop, type Leg, Motion } from './motion.js';
import { APPROACH_FROM, type Approach, brakingOf, PSM4_AT, planApproach } from './precision-stop.js';
import type { TrainSettings } from './settings.js';
import { TrainDoors } from './train-doors.js';

/** Assumed lengths in metres. The platform is as long as the train. The TWC loop is centred on the stopping point. */
const LENGTH = 165;
const TWC_REACH = 10;
const ROUNDING_M = 1e-6;

const tidy = (value: number) => Math.round(value * 1e6) / 1e6 || 0;

const DOOR_LOOP_NOMINAL_MA = 150;
/** The range of current that the train can read. It is assumed: the published study gives only the nominal current. */
const RECEIVER_MA = { least: 75, most: 250 };

/** Why the train cannot read the door code, if it cannot. */
export function doorLoopFault(line: LineNumber, trackLevel: number): string | undefined {
  const current = variantOf(line).ownDoorModule ? DOOR_LOOP_NOMINAL_MA : (DOOR_LOOP_NOMINAL_MA * trackLevel) / 100;
  const loop = `The door loop carries ${Math.round(current)} mA`;
  if (current > RECEIVER_MA.most) return `${loop}, which saturates the train's receiver: its doors stay shut`;
  if (current < RECEIVER_MA.least) return `${loop}, too little for the train's receiver: its doors stay shut`;
  return undefined;
}

export interface TrainEvents {
  /** Called after any change that the driver or the TWC link might act on. */
  changed(): void;
  gone(): void;
  /** Called when automatic doors should close, because the door code has ended. */
  closing(): void;
  /** Called when the door code starts, or starts again. */
  opening(): void;
}

/** A train on the platform's track: where it is, what its doors do, and what it would send over TWC. */
export class Train {
  readonly doors: TrainDoors;
  /** The TB (train berthed) signal. Once on, it stays on until the train leaves the TWC loop. */
  berthed = false;
  automatic = true;
  /** True once the door code has been sent at this stop, whether or not the train could read it. */
  served = false;
  doorCode = false;
  markerFault = false;
  #departureLamp = false;
  #markers: MarkerEvent[] = [];
  /** Metres past the stopping point when the doors last opened, and when the train first came to a stand. */
  openedAt: number | undefined;
  stoppedAt: number | undefined;
  #course: 'away' | 'in' | 'out' = 'away';
  #readsPsm4 = false;
  #openingPending = false;
  #stopping = false;
  #onSight = false;
  readonly #motion: Motion;
  readonly #berthingSpeed: number;

  constructor(
    private readonly world: PlantContext,
    private readonly line: LineNumber,
    readonly settings: TrainSettings,
    private readonly events: TrainEvents,
  ) {
    this.#berthingSpeed = variantOf(line).berthingKmh / 3.6;
    this.doors = new TrainDoors(world, settings.stroke, events.changed);
    this.#motion = new Motion(
      world.clock,
      {
        positions: [-LENGTH, -TWC_REACH, PSM4_AT, TWC_REACH, ...wrongWayMarkers(settings).map(({ at }) => at)],
        speeds: [this.#berthingSpeed],
      },
      {
        legBegan: ({ x, v, a }) =>
          world.emit({ kind: 'motion', phase: this.phase, x: tidy(x), v: tidy(v), a: tidy(a) }),
        passed: () => this.#sense(),
      },
    );
  }

  get phase(): TrainPhase {
    if (this.#course === 'away') return 'away';
    if (!this.#motion.moving) return 'standing';
    return this.#course === 'in' ? 'approaching' : 'leaving';
  }

  get occupies(): boolean {
    return this.#course !== 'away' && this.#motion.now.x >= -LENGTH;
  }

  get inLoop(): boolean {
    return this.#course !== 'away' && Math.abs(this.#motion.now.x) <= TWC_REACH;
  }

  get speedCode(): boolean {
    return this.world.level('ATC') && this.world.level('ZSR');
  }

  /** True if the train has stopped without berthing, so that the driver must move it to the stopping point. */
  get needsBerthing(): boolean {
    return this.phase === 'standing' && this.#course === 'in' && !this.berthed;
  }

  /** Where the standing train is, compared with the stopping tolerance. */
  get position(): 'short' | 'within' | 'past' | undefined {
    if (this.phase !== 'standing') return undefined;
    const { x } = this.#motion.now;
    if (Math.abs(x) <= this.settings.stoppingTolerance) return 'within';
    return x < 0 ? 'short' : 'past';
  }

  /** The cab's departure lamp, which is lit from when the doors shut until the train sets off. */
  get departureLamp(): boolean {
    return this.phase === 'standing' && this.#course === 'in' && this.openedAt !== undefined && this.doors.shut;
  }

  showLamp(): void {
    if (this.departureLamp === this.#departureLamp) return;
    this.#departureLamp = !this.#departureLamp;
    this.world.emit({ kind: 'cab', departureLamp: this.#departureLamp });
  }

  runIn(): void {
    const approach = planApproach(this.settings);
    this.#arrive(approach, APPROACH_FROM);
    this.markerFault = false;
    this.#markers = wrongWayMarkers(this.settings);
    for (const text of approach.notes) this.world.emit({ kind: 'note', text });
    this.#run(approach.legs);
  }

  /** Puts the train straight at the stopping point. A rig needs this if its real track circuit detects the train. */
  appear(): void {
    this.#arrive({ automatic: true, readsPsm4: true }, 0);
    this.#sense();
  }

  vanish(): void {
    this.#course = 'away';
    this.#motion.stand(LENGTH);
    this.doors.obstruct(0);
    this.doors.workSwitch();
    this.#sense();
    this.events.gone();
  }

  berthByHand(): void {
    const { x } = this.#motion.now;
    this.automatic = false;
    if (this.position === 'within') this.#sense();
    else this.#run(hop(x, 0, brakingOf(this.settings).normal / 2));
  }

  /** The driver's start button. */
  start(): void {
    if (this.phase !== 'standing' || !this.doors.shut || !this.#mayMove) return;
    const { x } = this.#motion.now;
    const a = (2 * LENGTH) / (this.settings.runOut / 1000) ** 2;
    this.#course = 'out';
    this.served = true;
    this.#stopping = false;
    this.#motion.run([{ x, v: 0, a, seconds: Math.sqrt((2 * Math.max(0, LENGTH - x)) / a) }], () => this.vanish());
  }

  /** Moves with no speed code, either into the TWC loop or out of the platform. The train stops if a PSD opens. */
  moveOnSight(): void {
    this.world.emit({ kind: 'note', text: "The train moves on sight, by the control centre's leave" });
    this.#onSight = true;
    if (this.#course === 'in') this.berthByHand();
    else this.start();
  }

  openDoors(): void {
    if (this.phase !== 'standing') return;
    if (this.doors.shut) {
      this.openedAt = this.#motion.now.x;
      if (this.position !== 'within') {
        const where = `${Math.abs(this.openedAt).toFixed(2)} m ${this.openedAt < 0 ? 'short of' : 'past'}`;
        this.world.emit({ kind: 'note', text: `The train's doors opened ${where} the stopping point` });
      }
    }
    this.doors.open();
  }

  /** Acts on the codes that the wayside is now sending. */
  listen(): void {
    const sent = this.world.level('ODL') && this.inLoop;
    const fault = sent ? doorLoopFault(this.line, this.settings.trackLevel) : undefined;
    if (fault && !this.served) this.world.emit({ kind: 'note', text: fault });
    this.served ||= sent;
    if (this.doorCode !== (sent && !fault)) {
      this.doorCode = !this.doorCode;
      this.#openingPending = this.doorCode && this.settings.open === 'auto';
      if (this.doorCode) this.events.opening();
      else if (this.settings.close === 'auto') this.events.closing();
    }
    if (this.#openingPending && this.phase === 'standing') {
      this.#openingPending = false;
      this.openDoors();
    }
    if (!this.#mayMove) this.#brake();
  }

  get #mayMove(): boolean {
    return this.speedCode || (this.#onSight && this.world.level('PADC'));
  }

  #arrive({ automatic, readsPsm4 }: Pick<Approach, 'automatic' | 'readsPsm4'>, x: number): void {
    this.#course = 'in';
    this.automatic = automatic;
    this.#readsPsm4 = readsPsm4;
    this.#onSight = false;
    this.#stopping = false;
    this.served = false;
    this.openedAt = undefined;
    this.stoppedAt = undefined;
    if (x === 0) this.#motion.stand(x);
  }

  #run(legs: Leg[], stopping = false): void {
    this.#stopping = stopping;
    this.#motion.run(legs, (x) => {
      this.#motion.stand(x);
      this.stoppedAt ??= x;
      this.#onSight = false;
      this.#sense();
    });
  }

  /**
   * Applies the full service brake. The speed code ends as soon as TB is sent, so a berthing train that is already
   * braking is left to carry on to its stopping point.
   */
  #brake(): void {
    const { x, v, a } = this.#motion.now;
    if (!this.#motion.moving || this.#stopping || (this.#course === 'in' && this.berthed && a * v < 0)) return;
    this.#run([brakeToStand(x, v, brakingOf(this.settings).full)], true);
  }

  #sense(): void {
    const { x, v } = this.#motion.now;
    for (const { text, fault } of this.#markers.filter(({ at }) => at <= x + ROUNDING_M)) {
      this.markerFault ||= fault;
      this.world.emit({ kind: 'note', text });
    }
    this.#markers = this.#markers.filter(({ at }) => at > x + ROUNDING_M);
    const located = !variantOf(this.line).berthsPastPsm4 || !this.automatic || (this.#readsPsm4 && x >= PSM4_AT);
    // A driver who has just set off from short of the mark has not berthed, however slowly the train moves.
    const slowing = this.#motion.now.a * v <= 0 && !(v === 0 && this.#motion.moving);
    const berthing = this.#course === 'in' && located && slowing && Math.abs(v) <= this.#berthingSpeed;
    this.berthed = this.inLoop && (this.berthed || berthing);
    this.listen();
    this.events.changed();
  }
}
