// Simulates the CBTC test line: the trains, the wayside that grants their authority by radio, and the interlocking.

import { quoted } from '../../base/errors.js';
import { nameOf } from '../interlocking/notation.js';
import { type LaidRoute, type Points, routesLeaving } from '../interlocking/plan.js';
import { overlaps } from '../track.js';
import { AutomaticSetting } from './automatic.js';
import type { Order } from './controls.js';
import { type Layout, stationIn } from './layout.js';
import { Signalbox } from './signalbox.js';
import { bodyOf, headSectionOf, type Report, Train } from './train.js';
import { breachesIn } from './watch.js';
import { type Tracked, Wayside } from './wayside.js';

/** Each step has one radio exchange with every train. The length is a binary fraction, so times add up exactly. */
export const STEP_SECONDS = 0.125;

const STANDSTILL_SECONDS = 30;

export interface LineEvent {
  atS: number;
  kind: 'note' | 'refusal' | 'alarm';
  text: string;
}

/** The whole test line, in time that moves only when it is stepped. */
export class Simulation {
  readonly signalbox: Signalbox;
  readonly wayside: Wayside;
  /** Each real train, and what the wayside knows of it. */
  readonly fleet: { train: Train; tracked: Tracked }[];
  readonly breaches = new Set<string>();
  /** Why automatic setting cannot have a route that it wants. */
  readonly waiting = new Map<LaidRoute, string>();
  /** Routes that the signaller has cancelled. Automatic setting sets no route from their signals. */
  readonly #cancelled = new Set<LaidRoute>();
  readonly #setting: AutomaticSetting;
  readonly #stoppedAt = new Map<Train, number>();
  #movedAt = 0;
  /** How many times a train has passed a signal. Each time puts the interlocking to the test. */
  signalsPassed = 0;
  now = 0;

  constructor(
    readonly layout: Layout,
    public automatic: boolean,
    private readonly onEvent: (event: LineEvent) => void,
  ) {
    this.signalbox = new Signalbox(layout, (text) => this.#log(text));
    this.wayside = new Wayside(layout, this.signalbox.interlocking);
    this.#setting = new AutomaticSetting(this.wayside);
    this.fleet = layout.trains.map((start) => {
      const train = new Train(layout, start);
      return { train, tracked: this.wayside.register(train.name, train.report) };
    });
    for (const { tracked } of this.fleet) this.wayside.grant(tracked);
  }

  /** Carries out an order, or returns why not. */
  order(order: Order): string | undefined {
    let refusal: string | undefined;
    if ('route' in order) refusal = this.#request(order.do, order.route);
    else if ('train' in order) refusal = this.#switchRadio(order.train, order.do === 'restore');
    else {
      this.automatic = order.do === 'automatic';
      this.#cancelled.clear();
      this.#log(`Automatic route setting is ${this.automatic ? 'on' : 'off'}`);
    }
    if (refusal) this.#log(refusal, 'refusal');
    return refusal;
  }

  advance(seconds: number): void {
    for (const end = this.now + seconds; this.now < end; ) this.step();
  }

  step(): void {
    const { layout, wayside } = this;
    const { interlocking } = this.signalbox;
    this.#setRoutes();
    const grants = this.fleet.map(({ train, tracked }) => (train.radio ? wayside.grant(tracked) : undefined));
    const clearRoutes = layout.routes.filter((route) => interlocking.showsProceed(route));
    this.now += STEP_SECONDS;

    const trains = this.fleet.map(({ train, tracked }, index) => {
      const { name, report: before } = train;
      train.run(grants[index], STEP_SECONDS, (points) => interlocking.calledLieOf(points));
      const after = train.report;
      if (after.speed > 0 || after.dwell > 0 || !train.radio) this.#movedAt = this.now;
      const left = headSectionOf(before);
      if (headSectionOf(after) !== left && routesLeaving(layout, left, after.direction).length) this.signalsPassed++;
      this.#logMovement(train, tracked, before);
      for (const points of layout.points) {
        const inside = isBetweenTransponders(after, points);
        if (inside === isBetweenTransponders(before, points)) continue;
        interlocking.transponder(points, inside ? 'entry' : 'exit');
        this.#log(`Transponders confirm ${name} ${inside ? 'onto' : 'clear of'} points ${points.name}`);
      }
      this.#deliverReport(train, tracked);
      return { name, before, after };
    });

    for (const breach of breachesIn(layout, { trains, clearRoutes, lieOf: interlocking.lieOf })) {
      if (!this.breaches.has(breach)) this.#log(`Safety breach: ${breach}`, 'alarm');
      this.breaches.add(breach);
    }
    this.signalbox.advance(STEP_SECONDS);
  }

  /**
   * The trains that are stuck behind another train and still hold a route, when nothing has moved for a long time. This
   * can happen because the table lets a train be sent into a full platform, and has no route for it to reverse.
   */
  get boxedIn(): string[] {
    const { trains } = this.wayside;
    if (this.now - this.#movedAt < STANDSTILL_SECONDS) return [];
    const isBoxedIn = ({ route, obstacle }: Tracked) =>
      route && this.signalbox.interlocking.isInUse(route) && trains.some(({ name }) => name === obstacle);
    return trains.filter(isBoxedIn).map(({ name }) => name);
  }

  #logMovement(train: Train, tracked: Tracked, before: Report): void {
    const { name, report: after, layout } = train;
    if (after.direction !== before.direction) this.#log(`${name} changes ends`);
    if (after.berthed && !before.berthed) this.#log(`${name} arrives at ${placeOf(layout, after)}`);
    else if (after.speed === 0 && before.speed > 0 && train.radio && tracked.obstacle) {
      // A train may creep forward and stop again. That second stop is not logged.
      if (Math.abs(after.head - (this.#stoppedAt.get(train) ?? Number.POSITIVE_INFINITY)) > 1) {
        this.#log(`${name} stops short of ${tracked.obstacle}`);
      }
      this.#stoppedAt.set(train, after.head);
    }
  }

  #setRoutes(): void {
    this.waiting.clear();
    for (const route of this.automatic ? this.#setting.wanted() : []) {
      if (this.signalbox.interlocking.requestOf(route)) continue;
      const cancelled = routesLeaving(this.layout, route.leaving, route.direction).find((each) =>
        this.#cancelled.has(each),
      );
      const refusal = cancelled
        ? `you cancelled ${cancelled.name}. Set a route from there, or turn automatic routes off and on`
        : this.signalbox.set(route);
      if (refusal) this.waiting.set(route, refusal);
      else this.#log(`${route.name} is set automatically`);
    }
  }

  #request(action: 'set' | 'cancel', written: string): string | undefined {
    const route = this.layout.routes.find(({ name }) => name === nameOf(written));
    if (!route) return `There is no route ${quoted(written)}`;
    const { name, holdSeconds } = route;
    if (action === 'set') {
      const why = this.signalbox.set(route);
      if (why) return `${name} cannot be set: ${why}`;
      for (const each of routesLeaving(this.layout, route.leaving, route.direction)) this.#cancelled.delete(each);
      this.#log(`${name} is set`);
    } else {
      const why = this.wayside.whyNotCancel(route) ?? this.signalbox.cancel(route);
      if (why) return `${name} cannot be cancelled: ${why}`;
      if (this.automatic) this.#cancelled.add(route);
      this.#log(`${name} is cancelled, and held for ${holdSeconds} s`);
    }
    return undefined;
  }

  #switchRadio(written: string, on: boolean): string | undefined {
    const unit = this.fleet.find(({ train }) => train.name === nameOf(written));
    if (!unit) return `There is no train ${quoted(written)}`;
    const { train, tracked } = unit;
    if (train.radio === on) return `${train.name} is ${on ? 'reporting' : 'silent'} already`;
    train.radio = on;
    if (on) this.#log(`${train.name} reports again`);
    else this.#log(`${train.name} has stopped reporting, and keeps its protection`, 'alarm');
    // The wayside is told at once, so that no grant or cancellation uses the position from before the silence.
    this.#deliverReport(train, tracked);
    return undefined;
  }

  #deliverReport(train: Train, tracked: Tracked): void {
    const taken = this.wayside.receiveReport(tracked, train.radio ? train.report : undefined);
    for (const route of taken) this.#log(`${train.name} takes ${route.name}`);
  }

  #log(text: string, kind: LineEvent['kind'] = 'note'): void {
    this.onEvent({ atS: this.now, kind, text });
  }
}

function isBetweenTransponders(report: Report, { section, transponders }: Points): boolean {
  return report.sections.includes(section) && overlaps(bodyOf(report), transponders);
}

export function placeOf({ line }: Layout, report: Report): string {
  const section = headSectionOf(report);
  const station = stationIn(line, section)?.name;
  if (!station) return section.name;
  return nameOf(station) === section.platform ? station : `${station} platform ${section.platform}`;
}
