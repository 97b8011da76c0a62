// The door link's frames, as docs/links.md gives them. firmware-sketches/train_transmitter/frames.h is the other end.

import { createHmac, type KeyObject, timingSafeEqual } from 'node:crypto';
import { TRAIN_NUMBER } from '../../base/signals/names.js';
import { DOORS_STATES, type DoorsState } from './doors-state.js';

/**
 * The receiver sends this line to show that it is running. No frame has a "#", and the receiver never passes one on
 * from the radio, so a transmitter cannot fake it.
 */
export const RECEIVER_HEARTBEAT = '#psdctl-receiver 1';

const VERSION = 1;
const KINDS = ['beacon', 'alive', 'close', 'reopen'] as const;

const HEAD_BYTES = 10;
const TAG_BYTES = 8;
const STAMP_MS = 10;
export const SESSION_BYTES = 6;
/** A stamp has 24 bits, so a session must be renewed before it reaches this age. */
export const LONGEST_SESSION_MS = 2 ** 24 * STAMP_MS;

interface Head {
  platform: number;
  train: string;
  /** The session's age. A beacon carries it by the platform's clock, and a request carries the train's estimate. */
  stampMs: number;
  /** In a request, its own number. In a beacon, the number of the newest request accepted, or 0. */
  sequence: number;
}

/** A frame from the platform to the train that is berthed there. */
export interface Beacon extends Head {
  kind: 'beacon';
  /** A random id, which is new for each berthing and each start of the controller. */
  session: Buffer;
  doors: DoorsState;
}

/** A frame from the train. An `alive` frame asks for nothing, and only shows that the link works. */
export interface Request extends Head {
  kind: 'alive' | 'close' | 'reopen';
}

interface Received {
  frame: Beacon | Request;
  /** True if it was made with this key, for this session, and has not been changed. */
  isAuthentic(key: KeyObject, session: Buffer): boolean;
}

/** HMAC-SHA-256, cut to 64 bits. */
export function tagOf(key: KeyObject, message: Buffer): Buffer {
  return createHmac('sha256', key).update(message).digest().subarray(0, TAG_BYTES);
}

/** Encodes and signs a frame. The tag covers the session id, so a request does not need to carry the id itself. */
export function frameLine(frame: Beacon | Request, key: KeyObject, session: Buffer): string {
  const head = Buffer.alloc(HEAD_BYTES);
  head.writeUInt8((VERSION << 4) | KINDS.indexOf(frame.kind), 0);
  head.writeUInt16BE(frame.platform, 1);
  head.writeUIntBE(Math.floor(frame.stampMs / STAMP_MS), 3, 3);
  head.writeUInt32BE(frame.sequence, 6);
  const beaconParts = frame.kind === 'beacon' ? [frame.session, Buffer.of(DOORS_STATES.indexOf(frame.doors))] : [];
  const body = Buffer.concat([head, ...beaconParts, Buffer.from(frame.train, 'latin1')]);
  return `${Buffer.concat([body, tagOf(key, Buffer.concat([session, body]))]).toString('base64url')}\n`;
}

/** Decodes a line. Do not trust the frame until `isAuthentic` has returned true. */
export function readFrame(line: string): Received | 'damaged' | 'other-version' {
  const bytes = Buffer.from(line, 'base64url');
  // Node skips characters that it cannot decode, so only encoding the bytes again shows that the line was valid.
  if (bytes.length <= HEAD_BYTES + TAG_BYTES || bytes.toString('base64url') !== line) return 'damaged';
  if (bytes.readUInt8(0) >> 4 !== VERSION) return 'other-version';
  const body = bytes.subarray(0, -TAG_BYTES);
  const frame = frameIn(body);
  if (!frame || !TRAIN_NUMBER.test(frame.train)) return 'damaged';
  return {
    frame,
    isAuthentic: (key, session) =>
      timingSafeEqual(bytes.subarray(-TAG_BYTES), tagOf(key, Buffer.concat([session, body]))),
  };
}

/** Describes a line for the frame log. It has no key, so it cannot tell whether the frame is authentic. */
export function describeLine(line: string): string {
  if (line === RECEIVER_HEARTBEAT) return "the receiver's heartbeat";
  const received = readFrame(line);
  if (typeof received === 'string') return received === 'damaged' ? 'a damaged line' : 'a frame of another version';
  const { frame } = received;
  const doors = frame.kind === 'beacon' ? `, PSDs ${frame.doors}` : '';
  return `${frame.kind}: platform ${frame.platform}, train ${frame.train}, number ${frame.sequence}, stamp ${frame.stampMs} ms${doors}`;
}

function frameIn(body: Buffer): Beacon | Request | undefined {
  const kind = KINDS[body.readUInt8(0) & 0x0f];
  const head = {
    platform: body.readUInt16BE(1),
    stampMs: body.readUIntBE(3, 3) * STAMP_MS,
    sequence: body.readUInt32BE(6),
  };
  const rest = body.subarray(HEAD_BYTES);
  if (kind !== 'beacon') return kind && { kind, ...head, train: rest.toString('latin1') };
  const doors = DOORS_STATES[rest[SESSION_BYTES] ?? -1];
  const session = rest.subarray(0, SESSION_BYTES);
  return doors && { kind, ...head, session, doors, train: rest.toString('latin1', SESSION_BYTES + 1) };
}
