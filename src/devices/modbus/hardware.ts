import { type Hardware, times } from '../../base/schematic/hardware.js';
import { drawInputs } from '../../base/schematic/inputs.js';
import { drawModuleOutputs } from '../../base/schematic/outputs.js';
import { X } from '../../base/schematic/sheet.js';
import { supplyUnder } from '../../base/schematic/symbols.js';
import { relaysOf, switchesOf } from '../../base/schematic/terminals.js';
import { pointOf } from './points.js';
import { type ProfileName, profileOf } from './profiles.js';
import { TABLE_KEYS } from './protocol.js';
import type { ModbusSettings, ModbusWire, RtuSettings } from './settings.js';

/** The markings on a named module. They have not been checked against real modules. */
interface Module {
  title: string;
  /** The number printed on its first channel. */
  first: 0 | 1;
  /** The letters before an output's number, and the first output's address. */
  output: readonly [letters: string, address: number];
  /** Its outputs are transistors that pull to 0 V, not contacts. */
  sinks?: true;
  /** The terminal that a dry contact returns to. */
  common?: string;
}

const MODULES: Record<ProfileName, Module> = {
  'waveshare-relay': { title: 'Waveshare Modbus RTU Relay', first: 1, output: ['CH', 0] },
  'waveshare-relay-16ch': { title: 'Waveshare Modbus RTU Relay 16CH', first: 1, output: ['CH', 0] },
  'waveshare-relay-32ch': { title: 'Waveshare Modbus RTU Relay 32CH', first: 1, output: ['CH', 0] },
  'waveshare-relay-d': { title: 'Waveshare Modbus RTU Relay (D)', first: 1, output: ['CH', 0], common: 'DGND' },
  'waveshare-io-8ch': {
    title: 'Waveshare Modbus RTU IO 8CH',
    first: 1,
    output: ['DO', 0],
    sinks: true,
    common: 'DGND',
  },
  'adam-4055': { title: 'Advantech ADAM-4055', first: 0, output: ['DO', 16], sinks: true },
  'adam-6050': { title: 'Advantech ADAM-6050', first: 0, output: ['DO', 16], sinks: true },
  'adam-6060': { title: 'Advantech ADAM-6060', first: 0, output: ['RL', 16] },
  'moxa-e1214': { title: 'Moxa ioLogik E1214', first: 0, output: ['R', 0] },
  r421a08: { title: 'eletechsup R421A08', first: 1, output: ['CH', 1] },
};

export function ioModule(settings: ModbusSettings): Hardware<ModbusWire> {
  const module = settings.profile && MODULES[settings.profile];
  const title = module?.title ?? `Modbus ${settings.type === 'modbus-tcp' ? 'TCP' : 'RTU'} I/O module`;
  return {
    title,
    cable: settings.type === 'modbus-tcp' ? { plug: 'Ethernet', parts: ['Ethernet cable'] } : rs485(settings),
    note: "Modbus inputs are drawn for dry contacts: one that needs a voltage takes it in the common. Check each terminal against the module's manual.",
    circuit(wire, landed) {
      const { table, address, bit, invert } = pointOf(wire);
      const [letters, base] = (wire.direction === 'output' && module?.output) || ['DI', 0];
      const marking = module && `${letters}${address - base + module.first}`;
      // Each table gets its own range of positions, and so do register bits, so that they never count as neighbours.
      const position =
        2 ** 22 * TABLE_KEYS.indexOf(table) + (bit === undefined ? address : 2 ** 21 + 16 * address + bit);
      const landing = { ...landed, marking, position };
      return wire.direction === 'output'
        ? { ...landing, circuit: 'relay', trigger: undefined, contact: invert ? 'NC' : 'NO' }
        : {
            ...landing,
            circuit: 'switch',
            madeAt: invert === (profileOf(settings.profile)?.openReads === 1) ? 1 : 0,
            common: module?.common ?? 'input common',
            resistor: undefined,
          };
    },
    parts: (all) => [
      module ? title : `${title} with ${switchesOf(all).length} inputs and ${relaysOf(all).length} relay outputs`,
      'Module supply, as its manual asks',
    ],
    draw(sheet, top, terminals, marks) {
      const outputs = relaysOf(terminals);
      const loads = outputs.length ? drawModuleOutputs(sheet, top + 20, outputs, marks, !!module?.sinks) : undefined;
      const edge = Math.max(drawInputs(sheet, top + 46, switchesOf(terminals), marks), loads?.lastRow ?? 0) + 34;
      const middle = (X.device + X.outputEdge) / 2;
      sheet.body([X.device, top], [X.outputEdge, edge]);
      sheet.text([middle, top + 18], `Unit ${settings.unit}`, 'name', 'middle');
      return Math.max(supplyUnder(sheet, [middle, edge], ['V+', 'V−'], 'Module supply'), loads?.bottom ?? 0);
    },
  };
}

const rs485 = ({ baud, dataBits, parity, stopBits }: RtuSettings): NonNullable<Hardware['cable']> => ({
  plug: 'USB',
  framing: `${baud} ${dataBits}${parity.charAt(0).toUpperCase()}${stopBits}`,
  adapter: ['RS-485 adapter, 120 Ω A to B', 'Twisted pair: A to A, B to B, and GND'],
  bus: true,
  parts: [
    'USB to RS-485 adapter with automatic direction control',
    'Twisted pair with a third wire for GND',
    ...times(2, 'Resistor, 120 Ω, unless that end of the bus has its own'),
  ],
});
