/** Modbus's four tables, under the rig file's keys for them. */
export const TABLES = {
  coil: { name: 'coil', readCode: 1, mostPerRead: 2000 },
  input: { name: 'input', readCode: 2, mostPerRead: 2000 },
  register: { name: 'register', readCode: 3, mostPerRead: 125 },
  inputRegister: { name: 'input register', readCode: 4, mostPerRead: 125 },
} as const;

export type Table = keyof typeof TABLES;
export const TABLE_KEYS = Object.keys(TABLES) as Table[];
export const holdsBits = (table: Table): boolean => table === 'coil' || table === 'input';

export const WRITE_COIL = 5;
export const WRITE_REGISTER = 6;
export const WRITE_COILS = 15;
export const WRITE_REGISTERS = 16;
export const isRead = (code: number): boolean => code >= 1 && code <= 4;

/** The bytes that `count` items of this function take. Bits are padded to eight. */
export const dataBytes = (code: number, count: number): number =>
  code <= 2 || code === WRITE_COILS ? Math.ceil(count / 8) : 2 * count;

/** A unit adds this to the function code when it refuses a request. */
export const EXCEPTION = 0x80;
export const ILLEGAL_FUNCTION = 1;
export const ILLEGAL_ADDRESS = 2;
export const ILLEGAL_VALUE = 3;
export const STILL_WORKING = 5;
export const BUSY = 6;
export const NO_GATEWAY_PATH = 10;
export const NO_SUCH_UNIT = 11;

type WriteCode = typeof WRITE_COIL | typeof WRITE_REGISTER | typeof WRITE_COILS | typeof WRITE_REGISTERS;

/** A read asks for `count` items from `address`. A write puts `values` at `address` onwards. */
export type Request =
  | { code: (typeof TABLES)[Table]['readCode']; address: number; count: number }
  | { code: WriteCode; address: number; values: number[] };

/** What a read returns: booleans for bits, numbers for registers. */
export type Items = readonly (boolean | number)[];

/** A request, and what to do with its outcome. */
export interface Job {
  request: Request;
  answered(items: Items, sentAt: number): void;
  /**
   * Called if the unit does not support the function, the address or that many items. Returns true if there is another
   * way to go on.
   */
  refused(sentAt: number): boolean;
}
