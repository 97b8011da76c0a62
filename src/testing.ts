// The entry of `psdctl/testing`: fake devices, with which a test can run the real drivers without hardware.

export { FakeFirmataBoard } from './world/fakes/firmata-board.js';
export { FakeGpioChip } from './world/fakes/gpio-chip.js';
export { FakeModbusModule } from './world/fakes/modbus-module.js';
export { FakePort } from './world/fakes/port.js';
export { FakeTrainRadio } from './world/fakes/train-radio.js';
export { FakeTwc } from './world/fakes/twc.js';
