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

/** Those on one port share its bus. Those at one host and port share a connection, as a gateway may take only one. */
export function modbusDevices(specs: readonly UnitSpec[], context: DeviceContext): Device[] {
  return groupsOf(specs, ({ settings }) => lineOf(settings)).flatMap((sharing) => {
    // It may be the adapter that is deaf after a reply, so the longest gap holds for all.
    const line = { ...sharing[0].settings, gap: Math.max(...sharing.map(({ settings }) => settings.gap ?? 0)) };
    const bus = new Bus(linkTo(line, context), context.clock);
    // A unit that only has lamps must not keep a relay's off waiting for longer than the relay's own unit could.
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

/** A read's request and reply have 13 bytes between them, besides the data. */
function readMs(read: Request, { wireMs, gapMs }: Pace): number {
  return wireMs(13 + dataBytes(read.code, 'count' in read ? read.count : 0)) + 2 * gapMs;
}
