// The wires between the plant's I/O and a controller's terminals, for `plant --wires`.
import { printable } from '../../base/errors.js';
import { nameOf } from '../../base/schematic/inputs.js';
import type { RelayOutput, SwitchInput } from '../../base/schematic/terminals.js';
import { type Bit, factsOf, relayOf } from '../../base/signals/names.js';
import { formatSignalRanges } from '../../base/signals/ranges.js';
import type { Rig } from '../rig/rig.js';
import { deviceParts, partsSection, tallied } from './parts.js';
import { type Plan, planFor } from './plan.js';
import type { Section } from './table.js';

export interface End {
  device: string;
  terminal: string;
  /** For an input, the terminal that the other side of the contact is wired to. */
  common?: string;
  pullDown?: boolean;
}

/** A join is a pair of wires from a relay's dry contact on one side to an input on the other. */
export interface Join {
  signal: string;
  from: 'plant' | 'controller';
  plant: End;
  controller: End;
  contact: 'NO' | 'NC';
  madeWhen: string;
}

export interface Joins {
  plan: Plan;
  /** What to call the controller. */
  controller: string;
  joins: Join[];
  cautions: string[];
}

type Wired = (SwitchInput | RelayOutput) & { device: string };

export const DRY_CONTACTS =
  "Every join is a relay's dry contact, so the two sides share no supply and no ground. Take the controller's loads off these contacts first: their voltage would destroy a logic pin.";

function wiredIn({ cables }: Plan): Wired[] {
  return cables
    .flat()
    .flatMap(({ name, terminals }) =>
      terminals.flatMap((each) =>
        (each.circuit === 'switch' || each.circuit === 'relay') && !relayOf(each.signal)
          ? { ...each, device: name }
          : [],
      ),
    );
}

function endOf(wired: Wired): End {
  const end = { device: wired.device, terminal: nameOf(wired) };
  return wired.circuit === 'switch' ? { ...end, common: wired.common, pullDown: wired.resistor === 'pull-down' } : end;
}

function joinOf(ours: Wired, theirs: Wired | undefined): Join {
  const { signal } = ours;
  const { safe, when } = factsOf(signal);
  const from = ours.circuit === 'relay' ? 'plant' : 'controller';
  const [relay, input] = from === 'plant' ? [ours, theirs] : [theirs, ours];
  const pickedAt = relay?.circuit === 'relay' && relay.contact === 'NC' ? 0 : 1;
  // An unknown controller is taken to read a broken wire as the safe level.
  const madeAt = input?.circuit === 'switch' ? input.madeAt : ((1 - safe) as Bit);
  const unknown = { device: 'controller', terminal: signal, ...(from === 'plant' && { common: 'input common' }) };
  const controller = theirs ? endOf(theirs) : unknown;
  return {
    signal,
    from,
    plant: endOf(ours),
    controller,
    contact: pickedAt === madeAt ? 'NO' : 'NC',
    madeWhen: when[madeAt],
  };
}

/** Works out the joins. Give `controller`, the other side's rig, if the controller is psdctl too. */
export function joinsFor(plant: Rig, controller?: Rig): Joins {
  const plan = planFor(plant);
  const [ours, theirs] = [wiredIn(plan), controller && wiredIn(planFor(controller))];
  const partner = (among: Wired[] | undefined, { signal }: Wired) => among?.find((each) => each.signal === signal);
  const alone = (these: Wired[] | undefined, others: Wired[] | undefined, text: string) => {
    const signals = these && others ? these.filter((each) => !partner(others, each)).map(({ signal }) => signal) : [];
    return signals.length ? [`${formatSignalRanges(signals)} ${text}`] : [];
  };
  const settings = (['line', 'close', 'doors', 'supervision', 'closeTries'] as const).flatMap((key) =>
    controller && controller[key] !== plant[key]
      ? `The plant's rig has "${key}: ${plant[key]}", and the controller's has "${key}: ${controller[key]}". Make them the same.`
      : [],
  );
  return {
    plan,
    controller: controller?.name ?? 'Your controller',
    joins: ours.flatMap((each) => (theirs && !partner(theirs, each) ? [] : joinOf(each, partner(theirs, each)))),
    cautions: [
      ...settings,
      ...alone(
        ours,
        theirs,
        "has no terminal on the controller. Take it out of the plant's rig, or the controller is judged on it.",
      ),
      ...alone(theirs, ours, 'has no terminal on the plant, so is not joined and cannot be tested.'),
      ...plan.cautions.filter(({ kind }) => kind === 'broken-wire').map(({ text }) => text),
    ],
  };
}

const placeOf = ({ device, terminal, common, pullDown }: End) =>
  `${device}: ${common ? `${terminal} and ${common}` : `relay ${terminal}`}${pullDown ? '; 10 kΩ to GND' : ''}`;

export function joinRows({ joins }: Joins): string[][] {
  const rows = joins.map(({ signal, from, plant, controller, contact, madeWhen }) => [
    ...[signal, placeOf(plant), placeOf(controller)],
    ...[`${contact}, of the ${from}'s relay`, madeWhen],
  ]);
  return [['Signal', 'Plant', 'Controller', 'Contact', 'Made when'], ...rows];
}

export function joinSections(joined: Joins): Section[] {
  const { plan, controller, cautions } = joined;
  const devices = plan.cables.flat().map(({ name, description }) => printable(`${name}: ${description}.`, 300));
  return [
    { title: printable(plan.name), lines: [`${plan.summary}.`, ...devices], rows: [] },
    { title: printable(`Joins to: ${controller}`), lines: [DRY_CONTACTS], rows: joinRows(joined) },
    ...(cautions.length
      ? [{ title: 'Cautions', lines: cautions.map((text, at) => `${at + 1}. ${text}`), rows: [] }]
      : []),
    partsSection(tallied(deviceParts(plan))),
  ];
}

export function joinDocument({ plan, ...joined }: Joins) {
  return { version: 1, name: plan.name, ...joined, parts: tallied(deviceParts(plan)) };
}
