import { orderedDoors } from '../../base/platform/settings.js';
import { groupsOf } from '../../base/signals/groups.js';
import { doorNumbers, doorSignals, emptyPlatformInputs, type InputName } from '../../base/signals/names.js';
import { drive, room } from '../../core/equations/charts.js';
import { invariantsFor, type Level } from '../../core/invariants.js';
import type { ChartTimer } from '../../core/scan/scan.js';
import { monitorsFor } from '../hazards/hazards.js';
import { ALL, type Bdd, NONE } from './bdd.js';
import type { ChartRegister, Model } from './model.js';
import { MonitorModel } from './monitor-model.js';
import { whereTrue } from './register.js';
import { RESTS_ON } from './rests-on.js';
import { Search } from './search.js';

const STOP_INPUTS = ['OCC', 'TB', 'ADC'] as const;

/** The inputs that are on, and the charts' timers that run out as they apply. */
export interface PathStep {
  inputs: ReadonlySet<InputName>;
  due: ChartTimer[];
  /** The monitors' timers that run out, by their relays' indexes. */
  relaysDue: number[];
}

export interface Proof {
  id: string;
  text: string;
  /** The charts that it was searched with. */
  charts: string[];
  states: number;
  /** If it is broken, the fewest steps that show it. */
  path?: PathStep[];
}

export interface Property {
  id: string;
  text: string;
  restsOn: string[];
  /** The steps that break it. */
  broken: Bdd;
  monitor?: MonitorModel;
}

function trainOrderProperty({ bdds, signal, platform }: Model): Property {
  const isWrong = (on: Level) =>
    on('TRAIN_CLOSE') &&
    (!on('TB') ||
      !on('OCC') ||
      on('EVACUATE') ||
      (on('GAP') && !on('GAP_BYPASS')) ||
      doorNumbers(platform.doors).some((door) => on(`DOOR_OBSTRUCTED_${door}`) && !on(`DOOR_ISOLATED_${door}`)));
  return {
    id: 'order',
    text: 'TRAIN_CLOSE only to a berthed train, and never with an obstacle, GAP or EVACUATE',
    restsOn: ['evacuation', 'psd', 'train'],
    broken: whereTrue(bdds, signal, isWrong),
  };
}

/** The invariants, that no chart throws, and each check of each hazard. They are searched with the gate off. */
export function propertiesOf(model: Model): Property[] {
  const { bdds, platform, logic } = model;
  // Under basic supervision these two hold nothing back.
  const matters = (name: string) => platform.supervision === 'strict' || !['order', 'lock'].includes(name);
  const restsOn = (id: string, index = 0) =>
    (RESTS_ON[id]?.[index] ?? '').split(' ').filter((name) => name && matters(name));
  const invariants = invariantsFor(platform.doors, orderedDoors(platform)).map(({ id, text, offenders }) => ({
    id,
    text,
    restsOn: restsOn(id),
    broken: whereTrue(bdds, model.signal, (on) => offenders(on).length),
  }));
  const broken = bdds.or(...model.charts.map(({ throws }) => throws));
  const hazards = groupsOf(monitorsFor(platform).checks, ({ id }) => id).flatMap((checks) =>
    checks.map(({ id, text, broken }, index) => {
      // The search is quickest with the monitors' variables in the middle.
      const monitor = new MonitorModel(model, logic.chart(drive, 1).index + 1);
      return { id, text, restsOn: restsOn(id, index), monitor, broken: monitor.where(broken) };
    }),
  );
  return [
    ...invariants,
    { id: 'settles', text: 'Every chart settles, and none throws', restsOn: [], broken },
    ...hazards,
    ...(platform.close === 'matched' ? [trainOrderProperty(model)] : []),
  ];
}

/** Searches every state that any inputs, and timers in any order that time allows, can reach. */
export function prove(model: Model, { id, text, restsOn, broken, monitor }: Property): Proof {
  const { bdds, logic } = model;
  const relays = monitor?.relays ?? [];
  const searchOf = (charts: ChartRegister[]) =>
    new Search(model, [...charts, ...relays, ...(monitor?.races(charts) ?? [])], [broken]);
  const nameOf = ({ chart }: ChartRegister) => (chart === logic.chart(room) ? 'room' : chart.name.replace(/\d+$/, ''));
  const usual = emptyPlatformInputs(model.platform.doors);
  const like = new Set(usual.flatMap((name) => model.inputs.get(name) ?? []));
  const among = <Key>(variables: Iterable<[Key, number]>, on: Set<number>) =>
    [...variables].flatMap(([key, variable]) => (on.has(variable) ? [key] : []));
  const stepOf = (on: Set<number>): PathStep => ({
    inputs: new Set(among(model.inputs, on)),
    due: model.charts.flatMap(({ dueOf }) => among(dueOf, on)),
    relaysDue: among(monitor?.dueOf ?? [], on),
  });

  let suspected = false;
  for (let charts = model.charts.filter((chart) => restsOn.includes(nameOf(chart))); ; ) {
    const search = searchOf(charts);
    const breaks = (states: Bdd) => search.canStep(states, broken);
    // Once a breach is suspected, the search looks for it at every step, since the whole may be too much to reach.
    const rings = search.spread(search.initial, ALL, suspected ? breaks : undefined);
    // A monitor cannot know what an earlier run latched, so only the invariants are searched from a restart too.
    const restarts =
      monitor || (suspected && breaks(rings.at(-1) ?? NONE))
        ? []
        : search.spread(bdds.and(...charts.map(({ restarted }) => restarted)), ALL);
    const reached = restarts.at(-1) ?? rings.at(-1) ?? NONE;
    const proof = {
      id,
      text,
      charts: [...new Set(charts.map(nameOf))],
      states: bdds.count(reached, search.bits.length),
    };
    if (!breaks(reached)) return proof;

    // A chart that was left out may be what prevents the breach. So try the whole controller, moving only the path's
    // inputs and those of a usual stop.
    const ending = (steps: Bdd[]) => steps.with(-1, bdds.and(steps.at(-1) ?? NONE, broken));
    const shortest = rings.slice(0, rings.findIndex(breaks) + 1);
    const suspect = shortest.length ? search.pathThrough(ending(shortest), like) : [];
    const moved = among(
      model.inputs,
      new Set(suspect.flatMap((on) => [...on, ...like].filter((each) => on.has(each) !== like.has(each)))),
    );
    const within = model.under(new Set(usual), [
      ...moved,
      ...STOP_INPUTS,
      ...doorSignals('DOOR_CLOSED', model.platform.doors),
    ]);
    const whole = searchOf(model.charts);
    const breaksWhole = (states: Bdd) => whole.canStep(states, bdds.and(within, broken));
    const steps = whole.spread(whole.initial, within, breaksWhole).map((states) => bdds.and(states, within));
    if (breaksWhole(steps.at(-1) ?? NONE))
      return { ...proof, path: whole.pathThrough(ending(steps), like).map(stepOf) };
    const wider = model.widened(charts, [broken, ...relays.map(({ moves }) => moves)]);
    if (wider.length === charts.length) return { ...proof, text: `${text}, after a restart`, path: [] };
    charts = wider;
    suspected = true;
  }
}
