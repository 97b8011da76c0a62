// The panel is the live web page of one platform. This file turns the trace into a `Picture`, which the scripts in
// browser/ draw.

import { outputsInUse } from '../../base/platform/settings.js';
import { factsOf, type InputName, inputsWhere, type SignalName } from '../../base/signals/names.js';
import { PlatformView } from '../../base/trace/platform-view.js';
import type { RigSummary, TraceRecord } from '../../base/trace/records.js';
import { whyWithheld } from '../../base/trace/withheld.js';
import { Scope, STOP_LANES } from '../../base/waves/scope.js';
import { capitalised } from '../../base/words.js';
import { SWITCHES, type Switch, SwitchOwners } from '../../core/loop/operator.js';
import { StopMeter } from '../../judges/latency/measure.js';
import { summariseCharts } from './chart-summary.js';
import type { LogEntry, Picture, Simulated } from './picture.js';
import { StopBoard } from './stop-board.js';
import { doorPictures, linkPictures, trainPicture } from './trackside.js';

const WAVES_MS = 180_000;
/** The diagram always has these lanes, so that it keeps its size. */
const LANES = ['OVERRIDE', 'HDO', ...STOP_LANES];
const MOST_LOGGED = 40;
const SHOWN_INPUTS = inputsWhere(0, ({ lamp }) => lamp !== 'none');

/** Follows the trace, and makes the page's picture of any moment since the last record. */
export class PictureBuilder {
  /** The simulated doorways that have an obstacle in them. No signal shows an obstacle until a closing door hits it. */
  readonly obstacles = new Set<number>();
  readonly #view: PlatformView;
  readonly #meter: StopMeter;
  readonly #scope = new Scope();
  readonly #board = new StopBoard();
  readonly #owners = new SwitchOwners();
  #log: LogEntry[] = [];

  constructor(rig: RigSummary) {
    this.#view = new PlatformView(rig);
    this.#meter = new StopMeter({ rig }, (stop) => this.#board.add(stop, this.#view.rig));
  }

  see(record: TraceRecord): void {
    const text = logText(record, this.#view);
    if (text) {
      const alarm = record.kind === 'alarm' && record.text !== null;
      this.#log = [{ t: record.t, text, alarm }, ...this.#log].slice(0, MOST_LOGGED);
    }
    if (record.kind === 'control' && record.control === 'case' && !record.refused) {
      this.#board.chosen = String(record.value);
    }
    this.#view.add(record);
    this.#meter.listener(record);
    this.#scope.listener(record);
    this.#owners.see(record);
  }

  build(now: number): Picture {
    const view = this.#view;
    const { rig, on } = view;
    const lamps = (names: readonly SignalName[]) =>
      names.map((name) => ({ name, on: on(name), meaning: factsOf(name).when[on(name) ? 1 : 0] }));
    const from = (name: Switch) => {
      const owner = this.#owners.get(name);
      return on(SWITCHES[name]) ? (owner ? `the ${owner}` : 'its own switch') : null;
    };
    return {
      now,
      name: rig.name,
      summary: summaryOf(rig),
      stale: on('STALE'),
      code: {
        sent: on('ATC'),
        onOverride: on('ATC') && !on('PADC'),
        withheld: whyWithheld(view),
        advice: view.withheld.advice,
      },
      dwell: {
        lamp: on('DWELL_LAMP'),
        flashing: on('DLFR'),
        leftMs: view.dwellLeftMs(now) ?? null,
        lengthMs: rig.timing.dwell,
      },
      switches: {
        hold: from('hold'),
        override: from('override'),
        gapBypass: from('gapBypass'),
        evacuate: from('evacuate'),
      },
      train: trainPicture(view, now),
      doors: doorPictures(view, now, this.obstacles),
      inputs: lamps(SHOWN_INPUTS),
      relays: lamps(outputsInUse(rig.close)),
      links: linkPictures(view),
      charts: summariseCharts(view.charts),
      alarms: [...view.alarms.values()].reverse(),
      log: this.#log,
      stops: this.#board.stops,
      cases: this.#board.cases(rig),
      waves: this.#scope.window(now - WAVES_MS, now, LANES),
      simulated: simulatedParts(rig),
    };
  }
}

function summaryOf({ line, doors, doorOrders, close, supervision, devices, simulated, emulated }: RigSummary): string {
  const wired = emulated ? 'emulated devices' : simulated.length ? 'partly simulated' : 'wired';
  const made = devices.length ? wired : 'simulated';
  const ordered = doorOrders === 'per-door' ? ', ordered one by one' : '';
  return [
    `Line ${line}`,
    `${doors} ${doors === 1 ? 'door' : 'doors'}${ordered}`,
    `${close} close`,
    ...(supervision === 'strict' ? ['strict'] : []),
    made,
  ].join(' · ');
}

function simulatedParts({ simulated }: RigSummary): Simulated {
  const has = (input: InputName) => simulated.includes(input);
  return {
    arrivals: has('OCC'),
    driver: has('ADC'),
    radio: has('CLOSE_REQ'),
    gap: has('GAP'),
    line: has('LAT'),
    doors: simulated.some((input) => input.startsWith('DOOR_CLOSED_')),
  };
}

function logText(record: TraceRecord, before: PlatformView): string | undefined {
  switch (record.kind) {
    case 'alarm':
      return record.text ?? `Cleared: ${before.alarms.get(record.id)?.text ?? record.id}`;
    case 'control': {
      const value = typeof record.value === 'boolean' ? (record.value ? 'on' : 'off') : (record.value ?? '');
      const refusal = record.refused ? ` (refused: ${record.refused})` : '';
      return `${capitalised(record.by)}: ${`${record.control} ${value}`.trimEnd()}${refusal}`;
    }
    case 'button':
      return `The driver presses ${record.button}`;
    case 'train':
      return record.number === null ? undefined : `Train ${record.number} is berthed`;
    case 'cab':
      return record.departureLamp ? 'The departure lamp lights in the cab' : undefined;
    case 'note':
      return record.text;
    default:
      return undefined;
  }
}
