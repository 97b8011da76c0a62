import type { Decoder, Way } from '../tap.js';
import { AsciiFrames } from './ascii-frames.js';
import {
  dataBytes,
  EXCEPTION,
  isRead,
  TABLE_KEYS,
  TABLES,
  WRITE_COIL,
  WRITE_COILS,
  WRITE_REGISTER,
} from './protocol.js';
import { findReply, isOwnReply, LONGEST_FRAME } from './rtu-frames.js';
import type { ModbusSettings } from './settings.js';
import { TcpFrames } from './tcp-frames.js';

const EXCEPTIONS: Record<number, string> = {
  1: 'no such function',
  2: 'no such address',
  3: 'bad value',
  4: 'device failure',
  5: 'still working',
  6: 'busy',
  10: 'the gateway has no path',
  11: "the gateway's unit did not answer",
};

const countOf = (request: Buffer) => (isOwnReply(request) ? 1 : request.readUInt16BE(4));

/** Describes a request, for example as `read of inputs 0 to 7`. `request` must start with its unit number. */
export function describeRequest(request: Buffer): string {
  const [code, address, count] = [request.readUInt8(1), request.readUInt16BE(2), countOf(request)];
  const written = code === WRITE_COIL || code === WRITE_COILS ? 'coil' : 'register';
  const { name } = TABLES[TABLE_KEYS.find((key) => TABLES[key].readCode === code) ?? written];
  return `${isRead(code) ? 'read of' : 'write to'} ${name}${count > 1 ? `s ${address} to ${address + count - 1}` : ` ${address}`}`;
}

function valuesIn(data: Buffer, request: Buffer): string {
  const [code, length] = [request.readUInt8(1), countOf(request)];
  if (code === WRITE_COIL) return data[0] ? '1' : '0';
  if (data.length < dataBytes(code, length)) return 'too few bytes';
  const bit = (index: number) => (data.readUInt8(index >> 3) >> (index & 7)) & 1;
  const holdsBits = code <= TABLES.input.readCode || code === WRITE_COILS;
  return Array.from({ length }, (_, index) => (holdsBits ? bit(index) : data.readUInt16BE(2 * index))).join(' ');
}

function sentWords(request: Buffer): string {
  const code = request.readUInt8(1);
  const data = request.subarray(code === WRITE_COIL || code === WRITE_REGISTER ? 4 : 7);
  return `unit ${request[0]}: ${describeRequest(request)}${isRead(code) ? '' : ` = ${valuesIn(data, request)}`}`;
}

function heardWords(reply: Buffer, request: Buffer): string {
  const [unit, code = 0, detail = 0] = reply;
  if (code >= EXCEPTION) return `unit ${unit}: exception ${detail}, ${EXCEPTIONS[detail] ?? 'unknown'}`;
  if (code !== request[1]) return `unit ${unit}: function ${code}, which was not asked`;
  if (isRead(code)) return `unit ${unit}: ${valuesIn(reply.subarray(3), request)}`;
  return `unit ${unit}: ${reply.subarray(2, 6).equals(request.subarray(2, 6)) ? 'acknowledged' : 'a wrong acknowledgement'}`;
}

/** Describes frames for the frame log. Each reply is decoded as the answer to the latest request. */
export function modbusDecoder(framing: ModbusSettings['framing']): Decoder {
  let request: Buffer | undefined;
  const words = (way: Way, frame: Buffer): string => {
    if (way === 'sent') request = Buffer.from(frame);
    if (!request) return 'a frame that was not asked for';
    if (way === 'sent') return sentWords(request);
    return !isOwnReply(request) && frame.equals(request) ? "the adapter's echo" : heardWords(frame, request);
  };
  if (framing === 'ascii') {
    const cut = { sent: new AsciiFrames(), heard: new AsciiFrames() };
    return (way, bytes) => cut[way].push(bytes).map((frame) => (frame ? words(way, frame) : 'a damaged line'));
  }
  if (framing === 'tcp') {
    const cut = { sent: new TcpFrames(), heard: new TcpFrames() };
    let asked: number | undefined;
    return (way, bytes) => {
      const said: string[] = [];
      const isModbus = cut[way].push(bytes, (transaction, body) => {
        if (way === 'sent') asked = transaction;
        said.push(transaction === asked ? words(way, body) : `a late reply, to transaction ${transaction}`);
      });
      return isModbus ? said : [...said, 'not Modbus TCP'];
    };
  }
  let held = Buffer.alloc(0);
  return (way, bytes) => {
    held = way === 'sent' ? Buffer.alloc(0) : Buffer.concat([held, bytes]).subarray(-2 * LONGEST_FRAME);
    if (way === 'sent') return [words(way, bytes)];
    const said: string[] = [];
    while (request) {
      const frame = held.includes(request) ? request : findReply(held, request);
      if (!frame) break;
      said.push(words(way, frame));
      held = held.subarray(held.indexOf(frame) + frame.length);
    }
    return said;
  };
}
