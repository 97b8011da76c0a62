import { z } from 'zod';
import { duration } from '../../base/files/schema.js';
import type { DeviceSpec, Wire } from '../device.js';
import { PROFILES, type ProfileName, profileOf } from './profiles.js';

const common = {
  timeout: duration(1, 10_000).prefault('200ms'),
  readBack: duration(10, 60_000).prefault('1s'),
  profile: z.enum(Object.keys(PROFILES) as ProfileName[]).optional(),
  watchdog: z.boolean().default(false),
  singleWrites: z.boolean().default(false),
  gap: duration(0, 1000).optional().describe('The least silence before a request'),
  coilsPerRequest: z.int().min(1).max(1968).optional().describe('For a module that muddles the bytes of more'),
};

export const tcpSettings = z.strictObject({
  type: z.literal('modbus-tcp'),
  host: z.string().trim().min(1),
  port: z.int().min(1).max(65_535).default(502),
  unit: z.int().min(0).max(255).default(1),
  framing: z.enum(['tcp', 'rtu', 'ascii']).default('tcp').describe('rtu for a gateway that passes frames straight on'),
  poll: duration(0, 10_000).prefault('1ms'),
  ...common,
});

export const rtuSettings = z.strictObject({
  type: z.literal('modbus-rtu'),
  path: z.string().trim().min(1),
  baud: z.int().min(300).max(4_000_000).default(9600),
  parity: z.enum(['none', 'even', 'odd']).default('none'),
  stopBits: z.literal([1, 2]).default(1),
  dataBits: z.literal([7, 8]).default(8),
  framing: z.enum(['rtu', 'ascii']).default('rtu'),
  unit: z.int().min(1).max(255).default(1),
  poll: duration(0, 10_000).prefault('0ms'),
  ...common,
});

export type TcpSettings = z.output<typeof tcpSettings>;
export type RtuSettings = z.output<typeof rtuSettings>;
export type ModbusSettings = TcpSettings | RtuSettings;

const address = z.int().min(0).max(65_535);
export const TABLE_ADDRESS = {
  input: address.optional().describe('Modbus discrete input, from 0'),
  coil: address.optional().describe('Modbus coil, from 0'),
  register: address.optional().describe('Modbus holding register, from 0'),
  inputRegister: address.optional().describe('Modbus input register, from 0'),
  bit: z.int().min(0).max(15).optional().describe('Of the register; 0 is the least significant'),
};
export type ModbusWire = Wire<typeof TABLE_ADDRESS>;
export type UnitSpec<Settings = ModbusSettings> = DeviceSpec<Settings, typeof TABLE_ADDRESS>;

/** Names the serial port, or the host and port, of a device. Devices with the same line take turns on it. */
export const lineOf = (settings: ModbusSettings): string =>
  settings.type === 'modbus-tcp' ? `${settings.host}:${settings.port}` : settings.path;

export const mostCoils = ({ coilsPerRequest, profile }: ModbusSettings): number | undefined =>
  coilsPerRequest ?? profileOf(profile)?.coilsPerRequest;
