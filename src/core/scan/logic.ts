// Lays the circuit book out for one platform, with a copy of each door's charts and equations for every door.

import { orderedDoors, type Platform } from '../../base/platform/settings.js';
import { doorNumbers, type InputName, type OutputName } from '../../base/signals/names.js';
import { conditionsOf } from '../charts/notation.js';
import { OUTPUTS, SCAN } from '../equations/book.js';
import { room } from '../equations/charts.js';
import { type NamedChart, partsOf, type Scope, scopeOf, type Term, type WiredChart } from '../equations/terms.js';
import { Chart, type Circuit, type Contact, type Junction, type Reader, type State } from './scan.js';
import { Stepper } from './stepper.js';

export class Logic {
  /** In the order of the scan. */
  readonly charts: Chart[] = [];
  readonly initial: State;
  readonly doors: number[];
  /** The doors that each drive works. */
  readonly drives: [number, ...number[]][];
  /** Each output with its circuit, in the order in which they go on. */
  readonly outputs = new Map<OutputName, Circuit>();
  /** By door. What belongs to a drive is kept under its first door, and what belongs to the platform under 0. */
  readonly #charts = new Map<NamedChart, Chart[]>();
  readonly #circuits = new Map<Term, { scope: Scope; copies: Circuit[] }>();

  /** `platform.close` may be changed later. */
  constructor(readonly platform: Platform) {
    this.doors = doorNumbers(platform.doors);
    this.drives = orderedDoors(platform) ? this.doors.map((door) => [door]) : [[1, ...this.doors.slice(1)]];
    const at = (door: number, charts: WiredChart[]) => charts.map((wired) => ({ ...wired, door }));
    const places = [
      ...at(0, SCAN.first),
      ...this.drives.flatMap((doors) => [
        ...at(doors[0], SCAN.eachDrive),
        ...doors.flatMap((door) => at(door, SCAN.eachDoor)),
      ]),
      ...at(0, SCAN.last),
    ];
    for (const { chart, door } of places) this.#add(chart, door);
    // A condition may read a later chart, so the wiring waits until they all exist.
    for (const { chart, door, termFor } of places) {
      const { conditions } = this.chart(chart, door);
      for (const name of conditionsOf(chart.machineFor(platform)))
        conditions.set(name, this.circuit(termFor(name), door));
    }
    this.initial = this.charts.map(({ stepper }) => stepper.initial);
    this.#addOutputs();
  }

  /** The platform's copy of a chart, or the one that serves this door. */
  chart(named: NamedChart, door = 0): Chart {
    return this.#charts.get(named)?.[this.#placeOf(named.scope, door)] as Chart;
  }

  /** The circuit of a term. One that speaks of a door or a drive needs `door`. */
  circuit(term: Term, door = 0): Circuit {
    const { scope, copies } = this.#circuits.get(term) ?? this.#firstUseOf(term);
    const place = this.#placeOf(scope, door);
    copies[place] ??= this.#build(term, place);
    return copies[place];
  }

  /** The doors at which a term holds. */
  doorsWhere(term: Term, on: Reader, among: readonly number[] = this.doors): number[] {
    return among.filter((door) => on(this.circuit(term, door)));
  }

  /** The outputs that the equations want on, in the order in which they go on. */
  wanted(on: Reader): OutputName[] {
    const wanted: OutputName[] = [];
    for (const [output, circuit] of this.outputs) if (on(circuit)) wanted.push(output);
    // PSD_OPEN comes on together with the first door that has an open order of its own.
    const [first, common] = [wanted.findIndex((output) => output.startsWith('DOOR_OPEN')), wanted.indexOf('PSD_OPEN')];
    return first < 0 || common < 0 ? wanted : wanted.toSpliced(common, 1).toSpliced(first + 1, 0, 'PSD_OPEN');
  }

  #add(named: NamedChart, door: number): void {
    const machine = named.machineFor(this.platform);
    const isNumbered = named.scope === 'door' || (named.scope === 'drive' && orderedDoors(this.platform) > 0);
    const name = named === room ? machine.id : `${named.name}${isNumbered ? door : ''}`;
    const copies = this.#charts.get(named) ?? [];
    this.#charts.set(named, copies);
    copies[door] = new Chart(name, this.charts.length, Stepper.of(machine));
    this.charts.push(copies[door]);
  }

  /** The doors' own orders come where the book has the first of them, door by door. */
  #addOutputs(): void {
    const equations = Object.values(OUTPUTS);
    const ofDoors = equations.filter(({ name }) => name.endsWith('_n'));
    for (const equation of equations) {
      if (!ofDoors.includes(equation)) this.outputs.set(equation.name as OutputName, this.circuit(equation));
      for (const door of equation === ofDoors[0] ? doorNumbers(orderedDoors(this.platform)) : []) {
        for (const order of ofDoors) this.outputs.set(numbered(order.name, door), this.circuit(order, door));
      }
    }
  }

  #firstUseOf(term: Term) {
    const circuits = { scope: scopeOf(term), copies: [] as Circuit[] };
    this.#circuits.set(term, circuits);
    return circuits;
  }

  #placeOf(scope: Scope, door: number): number {
    if (scope === 'platform') return 0;
    if (!door) throw new Error(`each ${scope} has its own copy of this, and no door was given`);
    return scope === 'door' || orderedDoors(this.platform) ? door : 1;
  }

  #build(term: Term, door: number): Circuit {
    if (typeof term === 'string') return numbered<InputName>(term, door);
    const parts = () => partsOf(term).map((part) => this.circuit(part, door));
    switch (term.kind) {
      case 'tag': {
        const now = term.before && (this.circuit(term.chart.is(term.tag), door) as Contact);
        return { kind: 'contact', chart: this.chart(term.chart, door), tag: term.tag, ...(now && { now }) };
      }
      case 'setting':
        return { kind: 'setting', holds: () => this.platform[term.key] === term.value };
      case 'equation':
        return this.circuit(term.term, door);
      case 'not':
        return junction('none', parts());
      case 'anyDoor': {
        const doors = term.of === 'drive' && orderedDoors(this.platform) ? [door] : this.doors;
        // Doors that share a drive share its circuits, which need to be read only once.
        return junction('any', [...new Set(doors.map((each) => this.circuit(term.term, each)))]);
      }
      default:
        return junction(term.kind, parts());
    }
  }
}

const junction = (kind: Junction['kind'], parts: Circuit[]): Junction => ({
  kind,
  parts,
  readBy: undefined,
  level: false,
});

const numbered = <Name extends string>(name: string, door: number) => name.replace(/_n$/, `_${door}`) as Name;
