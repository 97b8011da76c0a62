import { InputError } from '../../base/errors.js';
import { type Bit, factsOf } from '../../base/signals/names.js';
import { type Address, strayKey, type Wire } from '../device.js';
import { PROFILES, type Profile, type ProfileName, profileOf } from './profiles.js';
import { holdsBits, TABLE_KEYS, TABLES, type Table } from './protocol.js';
import { type ModbusSettings, type ModbusWire, TABLE_ADDRESS, type UnitSpec } from './settings.js';

/** A signal's place in a unit's tables. A register with no bit is true when it is not 0. */
export interface Point {
  signal: string;
  table: Table;
  address: number;
  bit: number | undefined;
  invert: boolean;
}

/** Throws InputError if a Modbus unit, or the named module, cannot carry the wire. */
export function pointOf(wire: ModbusWire, profile?: ProfileName): Point {
  const { signal, bit, invert } = wire;
  const [table, second] = TABLE_KEYS.filter((key) => wire[key] !== undefined);
  if (!table) throw new InputError(`${signal} has no address`, `Add one, such as "${exampleFor(wire)}".`);
  if (second) throw new InputError(`${signal} has both "${table}" and "${second}"`, 'Keep one of them.');

  const address = wire[table] ?? 0;
  if (!isWithin(address, 0, 0xffff)) {
    throw new InputError(`${signal} cannot be on ${table} ${address}`, 'Give an address from 0 to 65535.');
  }
  if (wire.direction === 'output' && table !== 'coil' && table !== 'register') {
    throw new InputError(
      `${signal} is an output, but an ${TABLES[table].name} is read-only`,
      'Use "coil" or "register".',
    );
  }
  if (bit !== undefined && holdsBits(table)) {
    throw new InputError(`${signal} has "bit", which only a register has`, 'Remove "bit".');
  }
  if (bit !== undefined && !isWithin(bit, 0, 15)) {
    throw new InputError(`${signal} cannot be on bit ${bit}`, 'Give 0 (the lowest) to 15.');
  }
  const point = { signal, table, address, bit, invert };
  if (profile) checkOnModule(point, wire.direction, profile);
  return point;
}

function checkOnModule(point: Point, direction: Wire['direction'], name: ProfileName): void {
  const profile: Profile = PROFILES[name];
  const ranges = direction === 'input' ? profile.inputs : profile.outputs;
  const range = ranges[point.table];
  if (range && isWithin(point.address, ...range) && point.bit === undefined) return;
  const choices = Object.entries(ranges).map(([table, [first, last]]) => `"${table}" ${first} to ${last}`);
  throw new InputError(
    `${point.signal} is on ${terminalOf(point)}, which is not an ${direction} of the ${name}`,
    choices.length ? `Use ${choices.join(' or ')}.` : `It has no ${direction}s: use another device.`,
  );
}

const isWithin = (value: number, first: number, last: number) =>
  Number.isInteger(value) && value >= first && value <= last;

export function terminalOf({ table, address, bit }: Point): string {
  return `${TABLES[table].name} ${address}${bit === undefined ? '' : ` bit ${bit}`}`;
}

const MOST_NAMED = 8;

/** Lists signals with their terminals, for the text of an alarm. */
export function namesOf(points: readonly Point[]): string {
  const names = points.slice(0, MOST_NAMED).map((point) => `${point.signal} (${terminalOf(point)})`);
  return names.join(', ') + (points.length > MOST_NAMED ? ' and more' : '');
}

/** The signal's value, given its bit or its register. */
export function levelOf({ bit, invert }: Point, item: boolean | number | undefined): Bit {
  const isSet = bit === undefined ? Boolean(item) : ((Number(item) >> bit) & 1) === 1;
  return isSet === invert ? 0 : 1;
}

/**
 * On a module whose open inputs read 1, a broken wire could permit movement. Returns a warning that names the inputs
 * where it would, if there are any.
 */
export function permitWhenOpen({ settings, wires }: UnitSpec): string | undefined {
  if (!profileOf(settings.profile)?.openReads) return undefined;
  const unsafe = wires
    .filter((wire) => wire.direction === 'input' && levelOf(pointOf(wire), 1) !== factsOf(wire.signal).safe)
    .map((wire) => pointOf(wire));
  if (!unsafe.length) return undefined;
  return `An open input of the ${settings.profile} reads 1, so a broken wire would permit on ${namesOf(unsafe)}. Reverse "invert" on these, and use contacts that are made to permit.`;
}

export const byAddress = (a: Point, b: Point): number =>
  TABLES[a.table].readCode - TABLES[b.table].readCode || a.address - b.address;

/** The doors of a range take consecutive addresses, or consecutive bits of consecutive registers. */
export function along({ bit, ...address }: Address<typeof TABLE_ADDRESS>, by: number): Address<typeof TABLE_ADDRESS> {
  for (const table of TABLE_KEYS) {
    if (address[table] === undefined) continue;
    address[table] += bit === undefined || holdsBits(table) ? by : Math.floor((bit + by) / 16);
    if (address[table] > 65_535) throw new InputError('the range runs past address 65535', 'Start it lower.');
  }
  return { ...address, bit: bit === undefined ? bit : (bit + by) % 16 };
}

const exampleFor = ({ direction }: Wire) => (direction === 'input' ? 'input: 0' : 'coil: 0');

export function terminalFor({ profile }: ModbusSettings, wire: ModbusWire): string {
  if (strayKey(wire, TABLE_ADDRESS)) {
    throw new InputError(
      `${wire.signal} is on a Modbus device, which has no pins or pull-ups`,
      `Write "${exampleFor(wire)}".`,
    );
  }
  return terminalOf(pointOf(wire, profile));
}
