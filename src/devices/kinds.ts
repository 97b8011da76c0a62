import type { z } from 'zod';
import { doorLink } from './door-link/kind.js';
import { firmata } from './firmata/kind.js';
import { gpio } from './gpio/kind.js';
import { mock } from './mock/kind.js';
import { modbusRtu, modbusTcp } from './modbus/kinds.js';
import { twcLink } from './twc-link/kind.js';

/** Every `type` that a rig file's device can have. The rig's schema and the library's types are made from this. */
export const DEVICE_KINDS = [modbusTcp, modbusRtu, firmata, gpio, twcLink, doorLink, mock] as const;
export type DeviceType = z.output<(typeof DEVICE_KINDS)[number]['settings']>['type'];
