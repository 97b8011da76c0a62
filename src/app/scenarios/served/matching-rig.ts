import { Document, isMap, visit } from 'yaml';
import { platformOf } from '../../../base/platform/settings.js';
import { formatSignalRanges } from '../../../base/signals/ranges.js';
import { formatDuration } from '../../../base/time/duration.js';
import type { RtuPlace, TcpPlace } from '../../../world/fakes/modbus-slave.js';
import type { TheirController } from './controller.js';

/** A rig file with which `psdctl run` is the controller of the served plant. */
export function matchingRig(controller: TheirController, where: TcpPlace | RtuPlace): string {
  const { timing, map } = controller;
  const { unit = 1 } = where;
  const anyAddress = (host = '0.0.0.0') => host === '0.0.0.0' || host === '::';
  const plant =
    'path' in where
      ? { type: 'modbus-rtu', path: where.path, baud: where.baud, parity: where.parity, stopBits: where.stopBits, unit }
      : { type: 'modbus-tcp', host: anyAddress(where.host) ? '127.0.0.1' : where.host, port: where.port, unit };
  const document = new Document({
    version: 1,
    name: 'Served plant',
    ...platformOf(controller),
    timing: Object.fromEntries(Object.entries(timing).map(([key, ms]) => [key, formatDuration(ms)])),
    devices: { io: plant },
    signals: Object.fromEntries(
      map.map(({ table, address, signals }) => [formatSignalRanges(signals), { device: 'io', [table]: address }]),
    ),
  });
  visit(document, (_, node, path) => {
    if (isMap(node) && path.filter(isMap).length === 2) node.flow = true;
  });
  if ('path' in where) document.commentBefore = " Change the path to the controller's end of the line.";
  return document.toString({ lineWidth: 0 });
}
