import {
  dataBytes,
  EXCEPTION,
  holdsBits,
  ILLEGAL_ADDRESS,
  ILLEGAL_FUNCTION,
  ILLEGAL_VALUE,
  TABLE_KEYS,
  TABLES,
  type Table,
  WRITE_COIL,
  WRITE_COILS,
  WRITE_REGISTER,
  WRITE_REGISTERS,
} from '../../devices/modbus/protocol.js';

/** A slave's tables, indexed by zero-based address. Bits are 0 or 1. An address with no value is refused. */
type Tables = { [T in Table]?: number[] };

export interface TableWrite {
  table: 'coil' | 'register';
  address: number;
  values: number[];
}

export interface SlaveTables extends Tables {
  /** Called just before a request is served, so that the owner can bring the inputs up to date. */
  heard?(code: number): void;
  /** Called once for each write request, after all of its values are in the tables and before it is acknowledged. */
  written?(write: TableWrite): void;
}

const MOST_PER_WRITE = { coil: 1968, register: 123 };
const COIL_ON = 0xff00;

/** Serves one request. `body` and the reply are each a unit number and a PDU. */
export function serve(tables: SlaveTables, body: Buffer): Buffer {
  const code = body.readUInt8(1);
  tables.heard?.(code);
  const table = TABLE_KEYS.find((key) => TABLES[key].readCode === code);
  const reply = table ? read(tables, table, body) : write(tables, code, body);
  return typeof reply === 'number' ? refusal(body, reply) : reply;
}

export function refusal(body: Buffer, exception: number): Buffer {
  return Buffer.of(body.readUInt8(0), body.readUInt8(1) | EXCEPTION, exception);
}

function read(tables: SlaveTables, table: Table, body: Buffer): Buffer | number {
  const count = body.length === 6 ? body.readUInt16BE(4) : 0;
  if (count < 1 || count > TABLES[table].mostPerRead) return ILLEGAL_VALUE;
  const address = body.readUInt16BE(2);
  const size = dataBytes(TABLES[table].readCode, count);
  const reply = Buffer.alloc(3 + size);
  body.copy(reply, 0, 0, 2);
  reply[2] = size;
  for (let index = 0; index < count; index++) {
    const value = tables[table]?.[address + index];
    if (value === undefined) return ILLEGAL_ADDRESS;
    const byte = 3 + (index >> 3);
    if (!holdsBits(table)) reply.writeUInt16BE(value & 0xffff, 3 + 2 * index);
    else if (value) reply[byte] = reply.readUInt8(byte) | (1 << (index & 7));
  }
  return reply;
}

function write(tables: SlaveTables, code: number, body: Buffer): Buffer | number {
  if (![WRITE_COIL, WRITE_COILS, WRITE_REGISTER, WRITE_REGISTERS].includes(code)) return ILLEGAL_FUNCTION;
  const table = code === WRITE_COIL || code === WRITE_COILS ? 'coil' : 'register';
  const values = code === WRITE_COIL || code === WRITE_REGISTER ? oneValue(table, body) : manyValues(table, code, body);
  if (!values) return ILLEGAL_VALUE;
  const address = body.readUInt16BE(2);
  const cells = tables[table];
  if (!cells || values.some((_, index) => cells[address + index] === undefined)) return ILLEGAL_ADDRESS;
  for (const [index, value] of values.entries()) cells[address + index] = value;
  tables.written?.({ table, address, values });
  return Buffer.from(body.subarray(0, 6));
}

function oneValue(table: TableWrite['table'], body: Buffer): number[] | undefined {
  if (body.length !== 6) return undefined;
  const value = body.readUInt16BE(4);
  if (table === 'register') return [value];
  return value === COIL_ON || value === 0 ? [value ? 1 : 0] : undefined;
}

function manyValues(table: TableWrite['table'], code: number, body: Buffer): number[] | undefined {
  const count = body.length > 7 ? body.readUInt16BE(4) : 0;
  const size = dataBytes(code, count);
  if (count < 1 || count > MOST_PER_WRITE[table] || body[6] !== size || body.length !== 7 + size) return undefined;
  return Array.from({ length: count }, (_, index) =>
    table === 'coil' ? (body.readUInt8(7 + (index >> 3)) >> (index & 7)) & 1 : body.readUInt16BE(7 + 2 * index),
  );
}
