import { doorSignals, type InputName } from '../../base/signals/names.js';
import { drive, lamp, stop } from '../../core/equations/charts.js';
import { type Bdd, NONE } from './bdd.js';
import type { Proof } from './explore.js';
import type { ChartRegister, Model } from './model.js';
import { Search } from './search.js';

/** No chain of timers under steady inputs is longer than this. */
const MOST_ROUNDS = 40;

const SERVICE = {
  rest: 'From every state, clearing the platform and pressing RESET brings the code back',
  departs: 'From every state, closing every door of a berthed train and pressing RESET gives it the code',
  stop: 'A healthy stop opens the doors, and ends in a code with no help',
  tries: 'A door that stays obstructed gives up after closeTries tries, and no sooner',
};

/**
 * A controller that did nothing would be safe. So this proves that the platform can always be brought back, and
 * works.
 */
export function proveService(model: Model): Proof[] {
  const { bdds, platform } = model;
  const { and, or, not } = bdds;
  // Nothing reads these two, and the lamp may flash for ever.
  const unread = [lamp, stop].map((named) => model.logic.chart(named));
  const charts = model.charts.filter(({ chart }) => !unread.includes(chart));
  const [ATC, ODR, PSD_OPEN] = (['ATC', 'ODR', 'PSD_OPEN'] as const).map(model.signal) as [Bdd, Bdd, Bdd];
  const search = new Search(model, charts, [ATC, ODR, PSD_OPEN]);
  const timers = charts.flatMap(({ states, dueOf }) =>
    [...dueOf].map(([{ timer }, due]) => ({
      runs: states.where((state) => state.timers.includes(timer), false),
      due: bdds.variable(due),
      isRetry: timer.delay === 'retryWait',
    })),
  );
  const timing = or(...timers.map(({ runs }) => runs));
  const oneRunsOut = or(...timers.map(({ runs, due }) => and(runs, due)));
  const noneDue = and(...timers.map(({ due }) => not(due)));

  const locked = doorSignals('DOOR_CLOSED', platform.doors);
  const under = (on: InputName[], free: InputName[] = []) => model.under(new Set<InputName>(['LAT', ...on]), free);
  const empty = under(locked);
  const train: InputName[] = ['OCC', 'TB'];
  const allShut = under([...train, 'ADC', ...locked]);

  /** Applies the inputs, and lets every timer run out, in every order. */
  const settle = (from: Bdd, inputs: Bdd) => {
    let states = search.after(from, inputs);
    for (let round = 0; round < MOST_ROUNDS && and(states, timing) !== NONE; round++) {
      states = or(and(states, not(timing)), search.after(states, and(inputs, oneRunsOut)));
    }
    return states;
  };
  const reset = (from: Bdd, on: InputName[]) =>
    settle(search.after(settle(from, under(on)), under([...on, 'RESET'])), under(on));
  const meanwhile = (from: Bdd, inputs: Bdd) => search.spread(search.after(from, inputs), inputs).at(-1) ?? from;

  const failures = new Map<string, string>();
  const demand = (id: keyof typeof SERVICE, states: Bdd, inputs: Bdd, wanted: Bdd) => {
    const fails = and(inputs, noneDue, not(wanted));
    if (!search.canStep(states, fails)) return;
    const [on] = search.pathThrough([and(states, fails)], new Set());
    const stuck = charts.map(
      ({ chart, states }) => `${chart.name} ${states.valueIn(on ?? new Set())?.paths.join(' ')}`,
    );
    failures.set(id, stuck.join('; '));
  };

  // Every combination of the charts' states, which takes in all that can be reached or restored.
  const anywhere = and(...charts.map(({ states }) => states.where(() => true, false)));
  const rest = reset(anywhere, locked);
  demand('rest', rest, empty, and(ATC, not(timing)));
  demand('departs', reset(anywhere, [...train, 'ADC', ...locked]), allShut, ATC);

  const berthed = search.after(search.after(rest, under(['OCC', ...locked])), and(allShut, noneDue));
  demand('stop', berthed, allShut, and(ODR, PSD_OPEN));
  const opened = search.after(berthed, and(under(train), noneDue));
  const boarding = meanwhile(opened, under(train, ['HDO', 'CLOSE_REQ', 'REOPEN_REQ', 'LAT']));
  for (const first of [['ADC'], locked] as InputName[][]) {
    const closed = settle(meanwhile(boarding, under([...train, ...first])), allShut);
    demand('stop', closed, allShut, ATC);
    demand('stop', settle(closed, empty), empty, and(ATC, rest));
  }

  const obstructed = under([...train, 'ADC', 'DOOR_OBSTRUCTED_1']);
  const retries = and(...timers.flatMap(({ due, isRetry }) => (isRetry ? due : [])));
  const { states: driveStates } = charts.find(({ chart }) => chart === model.logic.chart(drive, 1)) as ChartRegister;
  const gaveUp = driveStates.where(({ tags }) => tags.has('gaveUp'), false);
  let trying = search.after(opened, and(obstructed, noneDue));
  for (let failed = 1; failed <= platform.closeTries; failed++) {
    demand('tries', trying, obstructed, failed === platform.closeTries ? gaveUp : not(gaveUp));
    trying = search.after(trying, and(obstructed, retries));
  }
  return Object.entries(SERVICE).map(([id, text]) => ({
    id,
    text,
    charts: ['all'],
    states: 0,
    ...(failures.has(id) && { text: `${text}. It fails in: ${failures.get(id)}`, path: [] }),
  }));
}
