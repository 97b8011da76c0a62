// The driver for Modbus I/O modules, over TCP or RS-485. Each module is a Unit, and the units on one line take turns
// through a Bus, which sends their requests over a Link.

import { groupsOf } from '../../base/signals/groups.js';
import { isDispensable } from '../../base/signals/names.js';
import type { Device } from '../../core/loop/device.js';
import type { DeviceContext } from '../device.js';
import type { PortContext } from '../serial/port.js';
import { Bus } from './bus.js';
import type { Link } from './link.js';
import { type Pace, paceOf } from './pace.js';
import { dataBytes, type Request } from './protocol.js';
import { RtuLink } from './rtu-link.js';
import { lineOf, type ModbusSettings, type UnitSpec } from './settings.js';
import { TcpLink } from './tcp-link.js';
import { Unit } from './unit.js';

export const linkTo = (settings: ModbusSettings, context: PortContext): Link =>
  settings.framing === 'tcp' ? new TcpLink(settings, context) : new RtuLink(settings, context);

const isVital = ({ wires }: UnitSpec) => !wires.every(({ signal }) => isDispensable(signal));

/**
 * Makes a device for each unit. Units on one serial port share its bus. Units at one host and port share a connection,
 * because a gateway may accept only one.
 */
export function modbusDevices(specs: readonly UnitSpec[], context: DeviceContext): Device[] {
  return groupsOf(specs, ({ settings }) => lineOf(settings)).flatMap((sharing) => {
    // Every unit gets the longest gap, because it may be the shared adapter that cannot receive just after a reply.
    const line = { ...sharing[0].settings, gap: Math.max(...sharing.map(({ settings }) => settings.gap ?? 0)) };
    const bus = new Bus(linkTo(line, context), context.clock);
    // A unit with only lamps gets no longer a timeout than any vital unit. Otherwise its silence could delay turning a
    // relay off for longer than the relay's own unit could.
    const longestMs = Math.min(...sharing.flatMap((spec) => (isVital(spec) ? spec.settings.timeout : [])));
    const units = sharing.map((spec) => {
      const timeout = Math.min(spec.settings.timeout, isVital(spec) ? Number.POSITIVE_INFINITY : longestMs);
      return new Unit({ ...spec, settings: { ...spec.settings, timeout } }, bus, context.clock);
    });
    const roundMs = units.flatMap((unit) => unit.reads).reduce((sum, read) => sum + readMs(read, paceOf(line)), 0);
    for (const unit of units) {
      const othersTimeouts = units.filter((each) => each !== unit).map((each) => each.timeoutMs);
      // A sample also ages while the wire is busy, and while another unit fails to answer.
      unit.staleAfterMs += Math.ceil(2 * roundMs + 2 * Math.max(0, ...othersTimeouts));
    }
    return units;
  });
}

/** Estimates how long a read takes on the wire. Its request and reply total 13 bytes, plus the data. */
function readMs(read: Request, { wireMs, gapMs }: Pace): number {
  return wireMs(13 + dataBytes(read.code, 'count' in read ? read.count : 0)) + 2 * gapMs;
}
