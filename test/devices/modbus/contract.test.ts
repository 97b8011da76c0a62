import { RealClock } from '../../../src/base/time/clock.js';
import { modbusRtu } from '../../../src/devices/modbus/kinds.js';
import { FakeModbusModule } from '../../../src/world/fakes/modbus-module.js';
import { FakePort } from '../../../src/world/fakes/port.js';
import { deviceContract, hardwarePort } from '../contract.js';
import { create, served, specOf, tcpDevice, zeros } from './support.js';

const INPUTS = {
  OCC: { input: 0 },
  TB: { input: 5, invert: true },
  ADC: { coil: 9 },
  LAT: { register: 2, bit: 15 },
  GAP: { inputRegister: 3 },
};
const OUTPUTS = {
  ZSR: { coil: 0 },
  ODR: { coil: 1, invert: true },
  ATC: { coil: 4 },
  PADC: { register: 0, bit: 3 },
  ODL: { register: 0, bit: 4, invert: true },
  DLFR: { register: 1 },
};
const SIGNALS = { ...INPUTS, ...OUTPUTS };
const names = { inputs: Object.keys(INPUTS), outputs: Object.keys(OUTPUTS) };

function farEnd(tables) {
  const find = (signal) => {
    const { bit = 0, invert = false, ...place } = SIGNALS[signal];
    const [[table, address]] = Object.entries(place);
    return { cells: tables[table], address, bit, invert: Number(invert) };
  };
  const setInput = (signal, level) => {
    const { cells, address, bit, invert } = find(signal);
    cells[address] = (cells[address] & ~(1 << bit)) | ((level ^ invert) << bit);
  };
  const output = (signal) => {
    const { cells, address, bit, invert } = find(signal);
    return ((cells[address] >> bit) & 1) ^ invert;
  };
  for (const signal of names.inputs) setInput(signal, 0);
  return { setInput, output, leaveOn: (signal) => setInput(signal, 1) };
}

deviceContract('Modbus TCP', {
  ...names,
  async start() {
    const tables = { input: zeros(16), coil: zeros(16), register: zeros(4), inputRegister: zeros(4) };
    const slave = await served(tables);
    const clock = new RealClock();
    const device = await tcpDevice(slave.port, SIGNALS, {}, clock);
    return { device, clock, ...farEnd(tables), cut: slave.close, restore: () => served(tables, { port: slave.port }) };
  },
});

deviceContract('Modbus RTU', {
  ...names,
  async start() {
    const [port, clock] = [new FakePort(), new RealClock()];
    const module = new FakeModbusModule(port);
    const spec = specOf(modbusRtu, { path: port.path, baud: 115_200, timeout: '1s' }, SIGNALS);
    const [device] = await create(modbusRtu, [spec], clock, FakePort.binding);
    return { device, clock, ...farEnd(module), cut: () => port.unplug(), restore: () => port.replug() };
  },
});

const path = hardwarePort('modbus-rtu');
if (path) {
  deviceContract(`The Modbus RTU module on ${path}`, {
    inputs: ['OCC'],
    outputs: ['DWELL_LAMP'],
    hardware: true,
    async start() {
      const clock = new RealClock();
      const settings = { path, baud: Number(process.env.TEST_BAUD ?? 9600), unit: Number(process.env.TEST_UNIT ?? 1) };
      const spec = specOf(modbusRtu, settings, { OCC: { input: 0 }, DWELL_LAMP: { coil: 0 } });
      return { device: (await create(modbusRtu, [spec], clock))[0], clock };
    },
  });
}
