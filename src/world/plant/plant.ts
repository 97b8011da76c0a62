// The plant is the simulated railway that the controller runs against. It reacts to the controller's outputs, and gives
// the inputs that the rig does not take from real hardware.

import { InputError } from '../../base/errors.js';
import { orderedDoors, type Platform } from '../../base/platform/settings.js';
import {
  backContactOf,
  emptyPlatformInputs,
  entriesOf,
  type InputName,
  isOutput,
  type Levels,
  type OutputName,
  outputNames,
  parseSignal,
  type SignalName,
} from '../../base/signals/names.js';
import { type Clock, Pending } from '../../base/time/clock.js';
import type { TraceEvent } from '../../base/trace/records.js';
import type { PlantAction } from './actions.js';
import { CloseOrder } from './close-order.js';
import type { PlantContext } from './context.js';
import { Driver } from './driver.js';
import { ScreenDoors } from './screen-doors.js';
import type { PlantSettings } from './settings.js';
import { Train } from './train.js';
import { Radio, Twc } from './train-links.js';

/** The time allowed after a real TB for a slow bus to turn ODR on. */
const REAL_RELAYS_MS = 1000;

export interface PlantHost {
  clock: Clock;
  /** The inputs, and relays' back contacts, that the plant stands in for. */
  gives: ReadonlySet<string>;
  /** Called with the signals of `gives` that changed together. It is never called from inside a call to the plant. */
  inputs(changes: Levels<string>): void;
  /** The simulated wiring to the controller was cut or restored. */
  wiring(up: boolean): void;
  emit(event: TraceEvent): void;
}

/** Everything outside the controller: trains, their driver, the door leaves, the links and the relays. */
export class Plant {
  readonly train: Train;
  readonly #driver: Driver;
  readonly #doors: ScreenDoors;
  readonly #twc: Twc;
  readonly #radio: Radio;
  readonly #order: CloseOrder;
  /**
   * The signals that are on: the outputs as the controller ordered them, and the inputs as the controller sees them.
   */
  readonly #seen = new Set<string>();
  readonly #unforced = new Map<string, boolean>();
  readonly #forced = new Map<string, boolean>();
  readonly #failedRelays = new Map<string, boolean>();
  #unsent: Levels<string> = {};
  readonly #delivery: Pending;
  readonly #timetable: Pending;
  readonly #watchers: (() => void)[] = [];
  #trainDue = false;
  #clash = false;
  #realTbAt = 0;

  constructor(
    private readonly platform: Platform,
    settings: PlantSettings,
    private readonly host: PlantHost,
  ) {
    const { clock, gives, emit } = host;
    this.#delivery = new Pending(clock);
    this.#timetable = new Pending(clock);
    const world: PlantContext = { clock, emit, level: this.#level, give: this.#give };
    this.#doors = new ScreenDoors(world, platform.doors, orderedDoors(platform) > 0, settings.psd);
    this.#radio = new Radio(world, settings.radioDelay, settings.train.number);
    // Announce the simulated train's number only if TB is simulated. A real TB comes with the real train's number, and
    // the door link must go on using that.
    const announce = (berthed: boolean) =>
      gives.has('TB') && emit({ kind: 'train', number: berthed ? settings.train.number : null });
    this.#twc = new Twc(world, settings.twcDelay, announce, () => this.#arrivalAdcIsLate());
    this.train = new Train(world, platform.line, settings.train, {
      changed: () => this.#look(),
      gone: () => this.#schedule(settings.nextTrain),
      closing: () => this.#workDoors('close'),
      opening: () => this.#order.withdraw(),
    });
    this.#order = new CloseOrder(world, this.train, this.#radio);
    // The driver closes before the dwell ends only if the train's doors are manual, and neither the close button nor
    // ADC is real.
    const closesEarly = settings.train.close === 'manual' && !this.#wired('CLOSE_REQ') && !this.#wired('ADC');
    const closesAfter = settings.driver.closesAfter ?? (closesEarly ? 8000 : 'dwell');
    const habits = {
      ...settings.driver,
      closesAfter,
      waitsForTb: this.#wired('TB'),
      isMatched: () => platform.close === 'matched',
    };
    this.#driver = new Driver(world, this.train, habits, {
      transmit: (button) => this.#radio.send(button),
      workDoors: (button) => this.#workDoors(button),
    });
    for (const input of emptyPlatformInputs(0)) this.#give(input, true);
    for (const relay of outputNames(orderedDoors(platform))) this.#give(backContactOf(relay), true);
    const { firstTrain } = settings;
    if (firstTrain !== 'berthed' && firstTrain !== 'boarding') this.#schedule(firstTrain);
    else if (gives.has('OCC')) this.#startBerthed(firstTrain === 'boarding');
  }

  /** `watcher` is called whenever the train may have changed in a way that no signal shows. */
  watch(watcher: () => void): void {
    this.#watchers.push(watcher);
  }

  /** Returns the current level of every input that the plant simulates. */
  levels(): Levels<string> {
    return Object.fromEntries([...this.host.gives].map((signal) => [signal, this.#shown(signal) ? 1 : 0]));
  }

  /** Tells the plant about changes in the controller's outputs, and in the inputs that come from other devices. */
  see(changes: Levels<SignalName>): void {
    let ordersChanged = false;
    for (const [signal, value] of entriesOf(changes)) {
      if (value) this.#seen.add(signal);
      else this.#seen.delete(signal);
      if (isOutput(signal)) this.#showContact(signal);
      else if (!this.host.gives.has(signal)) this.#followWired(signal, value === 1);
      ordersChanged ||= /^(PSD|DOOR)_(OPEN|CLOSE(?!D)|ISOLATED)/.test(signal);
    }
    if (ordersChanged) this.#doors.obey();
    this.train.listen();
    this.#look();
  }

  /** Throws InputError if the action needs a part that is not simulated, or makes no sense just now. */
  perform(action: PlantAction): void {
    switch (action.action) {
      case 'sendTrain':
        this.#need('OCC');
        if (this.train.phase !== 'away') throw new InputError('a train is already here', 'Wait for it to leave.');
        this.#timetable.cancel();
        this.#trainDue = true;
        break;
      case 'press':
        this.#press(action.button);
        break;
      case 'pressOpposite':
        this.#need('CLOSE_REQ');
        this.#radio.send(action.button, 'opposite');
        break;
      case 'obstruct': {
        const times = action.times ?? Number.POSITIVE_INFINITY;
        this.#need(action.door === 'train' ? 'ADC' : `DOOR_CLOSED_${action.door}`);
        if (action.door === 'train') this.train.doors.obstruct(times);
        else this.#doors.obstruct(action.door, times);
        break;
      }
      case 'forceOpen':
        this.#need(`DOOR_CLOSED_${action.door}`);
        this.#doors.forceOpen(action.door, action.on);
        break;
      case 'force': {
        const signal = this.#need(action.signal);
        if (action.value === null) this.#forced.delete(signal);
        else this.#forced.set(signal, action.value);
        this.#send(signal);
        break;
      }
      case 'link':
        this.#setLink(action);
        break;
      case 'relay':
        if (!this.host.gives.has(backContactOf(action.relay))) {
          throw new InputError(`the ${action.relay} relay has no simulated back contact`, 'Fail a simulated relay.');
        }
        if (action.state === 'sound') this.#failedRelays.delete(action.relay);
        else this.#failedRelays.set(action.relay, action.state === 'welded');
        this.#showContact(action.relay);
        this.#doors.obey();
        this.train.listen();
        break;
    }
    this.#look();
  }

  #press(button: Extract<PlantAction, { action: 'press' }>['button']): void {
    this.#need(button === 'start' ? 'OCC' : 'ADC');
    if (this.train.phase === 'away') throw new InputError('there is no train here', 'Send a train first.');
    if (button === 'open') this.#driver.pressOpen();
    else if (button === 'switch') this.train.doors.workSwitch();
    else if (button === 'start') this.train.start();
    else this.#driver.press(button);
  }

  #workDoors(button: 'close' | 'reopen'): void {
    if (button === 'reopen') {
      this.#order.overrule();
      this.train.openDoors();
    } else if (this.platform.close === 'matched') this.#order.ask();
    else this.train.doors.close();
  }

  /**
   * Follows the platform's orders in a matched close. If the train's doors meet an obstacle, they do not retry alone:
   * they stay open, and the train asks the PSDs to reopen too.
   */
  #followOrders(): void {
    this.#order.listen();
    const clash =
      this.train.doors.backedOff && this.#radio.up && (this.#level('TRAIN_CLOSE') || this.#level('PSD_CLOSE'));
    const isNew = clash && !this.#clash;
    this.#clash = clash;
    if (!isNew) return;
    this.train.openDoors();
    this.#radio.send('reopen');
  }

  #setLink({ link, up }: Extract<PlantAction, { action: 'link' }>): void {
    if (link === 'io') {
      this.host.wiring(up);
      return;
    }
    this.#need(link === 'twc' ? 'TB' : 'CLOSE_REQ');
    (link === 'twc' ? this.#twc : this.#radio).up = up;
    this.host.emit({ kind: 'link', name: link, up, ...(up ? {} : { reason: 'cut' }) });
    const effect = link === 'twc' ? 'TB and ADC read 0' : 'the PSDs close on ADC';
    this.host.emit({ kind: 'alarm', id: `link:${link}`, text: up ? null : `The ${link} link is lost, so ${effect}` });
  }

  #need(written: string): SignalName {
    const signal = parseSignal(written, this.platform.doors);
    if (this.host.gives.has(signal)) return signal;
    const mend = isOutput(signal) ? 'Name an input.' : 'Work the real one, or list it under "simulate" in the rig.';
    throw new InputError(`${signal} is not simulated`, mend);
  }

  #wired(signal: InputName): boolean {
    return !this.host.gives.has(signal);
  }

  /** The simulated train keeps in step with the parts of it that are real. */
  #followWired(signal: InputName, on: boolean): void {
    const here = this.train.phase !== 'away';
    if (signal === 'TB' && on) this.#realTbAt = this.host.clock.now();
    if (signal === 'OCC' && on && !here) this.train.appear();
    else if (signal === 'TB' && on && !this.train.berthed && (here || !this.#wired('OCC'))) this.train.appear();
    else if (signal === 'OCC' && !on && here) this.train.vanish();
    else if (signal === 'CLOSE_REQ' && on && here) this.#workDoors('close');
    else if (signal === 'REOPEN_REQ' && on && here) this.#workDoors('reopen');
  }

  /**
   * Says whether to hold back the ADC that the train arrives with. After a real TB, the controller would see that ADC
   * as a rising edge, and would end the dwell that TB has just begun.
   */
  #arrivalAdcIsLate(): boolean {
    const dwellIsComing = this.#level('ODR') || this.host.clock.now() - this.#realTbAt < REAL_RELAYS_MS;
    return this.#wired('TB') && this.#level('TB') && this.train.openedAt === undefined && dwellIsComing;
  }

  #startBerthed(doorsOpen: boolean): void {
    if (doorsOpen) this.train.doors.open();
    this.train.appear();
    this.train.served = true;
    // The link has been carrying TB and ADC since before the start, so they skip its delay.
    this.#give('TB', true);
    this.#give('ADC', !doorsOpen);
  }

  #schedule(after: PlantSettings['nextTrain']): void {
    if (after === 'never' || this.#wired('OCC')) return;
    this.#timetable.set(after, () => {
      this.#trainDue = true;
      this.#look();
    });
  }

  #look(): void {
    const { train } = this;
    // With no speed code, the next train waits outside the station.
    if (this.#trainDue && train.phase === 'away' && train.speedCode) {
      this.#trainDue = false;
      train.runIn();
    }
    this.#give('OCC', train.occupies);
    this.#twc.send({ berthed: train.berthed, doorsShut: train.inLoop && train.doors.shut });
    if (this.platform.close === 'matched') this.#followOrders();
    train.showLamp();
    this.#driver.look();
    for (const watcher of this.#watchers) watcher();
  }

  #showContact(relay: OutputName): void {
    this.#give(backContactOf(relay), !this.#level(relay));
  }

  readonly #level = (signal: SignalName): boolean => this.#failedRelays.get(signal) ?? this.#seen.has(signal);

  readonly #give = (signal: string, value: boolean): void => {
    if ((this.#unforced.get(signal) ?? false) === value) return;
    this.#unforced.set(signal, value);
    this.#send(signal);
  };

  #shown(signal: string): boolean {
    return this.#forced.get(signal) ?? this.#unforced.get(signal) ?? false;
  }

  #send(signal: string): void {
    if (!this.host.gives.has(signal)) return;
    this.#unsent[signal] = this.#shown(signal) ? 1 : 0;
    if (this.#delivery.waiting) return;
    this.#delivery.set(0, () => {
      const changes = this.#unsent;
      this.#unsent = {};
      this.host.inputs(changes);
    });
  }
}
