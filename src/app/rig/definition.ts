import type { z } from 'zod';
import type { PLANT_PARTS } from '../../base/signals/catalogue.js';
import type { DoorFamily, DrivenName, InputName } from '../../base/signals/names.js';
import type { DeviceType } from '../../devices/kinds.js';
import type { rigSchema } from './schema.js';

type Written = z.input<typeof rigSchema>;
type Device = NonNullable<Written['devices']>[string];
type Signal = NonNullable<Written['signals']>[string];
type Spelt<Name extends string> = Name | Lowercase<Name> | Capitalize<Lowercase<Name>>;
type Range = `${DoorFamily}_${number}..${number}`;

/** A literal must be one of `Known`. A plain string, as a loop or a file gives, is checked when the program runs. */
export type Checked<Given extends string, Known extends string> = string extends Given ? Given : Spelt<Known>;

export type { DeviceType };
export type Simulable = (typeof PLANT_PARTS)[number] | 'all' | InputName | Range;

/** A rig file's keys, written in code. */
export type RigDefinition<Type extends string = DeviceType, Simulated extends string = string> = Omit<
  Written,
  'version' | 'devices' | 'signals' | 'simulate'
> & {
  version?: 1;
  devices?: Record<string, { type: Type } & (string extends Type ? Record<string, unknown> : Device)>;
  signals?: { [Name in Spelt<InputName | DrivenName | Range>]?: Signal };
  simulate?: Checked<Simulated, Simulable>[];
};
