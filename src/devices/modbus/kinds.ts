import { InputError, printable, quoted } from '../../base/errors.js';
import type { DeviceContext, DeviceKind, ProbeContext, Seen } from '../device.js';
import { ioModule } from './hardware.js';
import { along, permitWhenOpen, terminalFor } from './points.js';
import { profileOf } from './profiles.js';
import {
  lineOf,
  type ModbusSettings,
  mostCoils,
  type RtuSettings,
  rtuSettings,
  TABLE_ADDRESS,
  type TcpSettings,
  tcpSettings,
  type UnitSpec,
} from './settings.js';

const common = {
  address: TABLE_ADDRESS,
  along,
  vital: true,
  terminal: terminalFor,
  endpoint,
  // A module's watchdog is switched on outside Modbus, so psdctl has to rely on what the rig file says.
  holdsOutputs: (settings: ModbusSettings) => !settings.watchdog,
  hardware: ioModule,
  warnings: (spec: UnitSpec) => [permitWhenOpen(spec) ?? []].flat(),
  create: async (specs: readonly UnitSpec[], context: DeviceContext) =>
    (await import('./driver.js')).modbusDevices(specs, context),
  recognise: async (...asked: [UnitSpec, Seen, ModbusSettings[], ProbeContext]) =>
    (await import('./recognise.js')).recognise(...asked),
  // The profile is removed, because it would refuse an input on an output's address.
  outputsAsInputs: <Settings extends ModbusSettings>(settings: Settings) => ({
    ...settings,
    profile: undefined,
    coilsPerRequest: mostCoils(settings),
  }),
  // Coils are read one byte at a time, so that a module that reverses its bytes cannot hide a coil.
  watchingOutputs: <Settings extends ModbusSettings>(settings: Settings) => ({
    ...settings,
    readBack: 0,
    coilsPerRequest: Math.min(8, mostCoils(settings) ?? 8),
  }),
};

export const modbusTcp = {
  settings: tcpSettings,
  ...common,
  check(spec, earlier) {
    const { host } = spec.settings;
    if (/[\s/]|^[^:]*:\d*$/.test(host)) {
      throw new InputError(`${quoted(host)} is not a host`, 'Give the name or address alone, and the port as "port".');
    }
    checkLine(spec, earlier, ['framing']);
    checkUnit(spec, earlier);
  },
} satisfies DeviceKind<TcpSettings, typeof TABLE_ADDRESS>;

export const modbusRtu = {
  settings: rtuSettings,
  ...common,
  port: (settings) => settings.path,
  check(spec, earlier) {
    if (spec.settings.dataBits === 7 && spec.settings.framing === 'rtu') {
      throw new InputError('RTU frames need 8 data bits', 'Remove "dataBits", or add "framing: ascii".');
    }
    checkLine(spec, earlier, ['baud', 'parity', 'stopBits', 'dataBits', 'framing']);
    checkUnit(spec, earlier);
  },

  search: async (...asked) => (await import('./search.js')).search(...asked),
} satisfies DeviceKind<RtuSettings, typeof TABLE_ADDRESS>;

function endpoint(settings: ModbusSettings): string {
  return `${lineOf(settings)} unit ${settings.unit}`;
}

function checkLine<Settings extends ModbusSettings>(
  { name, settings }: UnitSpec<Settings>,
  earlier: readonly UnitSpec<Settings>[],
  shared: (keyof Settings & string)[],
): void {
  const other = earlier.find((each) => lineOf(each.settings) === lineOf(settings));
  const key = shared.find((each) => other?.settings[each] !== settings[each]);
  if (!other || !key) return;
  throw new InputError(
    `${quoted(name)} shares ${printable(lineOf(settings))} with ${quoted(other.name)}, but not its ${key}`,
    `Every unit on a bus needs the same: write "${key}: ${other.settings[key]}".`,
  );
}

function checkUnit(spec: UnitSpec, earlier: readonly UnitSpec[]): void {
  const { profile, watchdog } = spec.settings;
  if (watchdog && profileOf(profile)?.hasWatchdog === false) {
    throw new InputError(`the ${profile} has no watchdog`, 'Remove "watchdog".');
  }
  // A whole register and one of its bits have different names, yet are one terminal.
  const sameUnit = [...earlier, spec].filter(({ settings }) => endpoint(settings) === endpoint(spec.settings));
  const onRegisters = sameUnit.flatMap(({ wires }) => wires).filter((wire) => wire.register !== undefined);
  for (const whole of onRegisters.filter((wire) => wire.bit === undefined)) {
    const part = onRegisters.find((wire) => wire.register === whole.register && wire.bit !== undefined);
    if (part && (whole.direction === 'output' || part.direction === 'output')) {
      throw new InputError(
        `${whole.signal} takes all of register ${whole.register}, and ${part.signal} is on its bit ${part.bit}`,
        `Give ${whole.signal} a "bit" of its own, or another register.`,
      );
    }
  }
}
