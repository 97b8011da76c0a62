const HEADER = 6;
/** The length limits of a frame's body, which is a unit number and a PDU of 1 to 253 bytes. */
const [SHORTEST, LONGEST] = [2, 254];

/** Puts the MBAP header before the first `length` bytes of `body`, which is a unit number and a PDU. */
export function tcpFrame(transaction: number, body: Buffer, length = body.length): Buffer {
  const frame = Buffer.allocUnsafe(HEADER + length);
  frame.writeUInt16BE(transaction, 0);
  frame.writeUInt32BE(length, 2);
  body.copy(frame, HEADER, 0, length);
  return frame;
}

/** Cuts a TCP stream into frames, however they were split or joined. Holds one frame at most. */
export class TcpFrames {
  #held: Buffer | undefined;

  /**
   * Calls `take` for each complete frame, and returns false if the stream is not Modbus TCP. The caller may reuse
   * `chunk` afterwards. `body` may share its memory, so do not keep `body`.
   */
  push(chunk: Buffer, take: (transaction: number, body: Buffer) => void): boolean {
    const bytes = this.#held ? Buffer.concat([this.#held, chunk]) : chunk;
    let start = 0;
    while (bytes.length - start >= HEADER) {
      // The protocol id before the length must be 0, so reading both as one number checks both.
      const length = bytes.readUInt32BE(start + 2);
      if (length < SHORTEST || length > LONGEST) return false;
      const end = start + HEADER + length;
      if (end > bytes.length) break;
      take(bytes.readUInt16BE(start), bytes.subarray(start + HEADER, end));
      start = end;
    }
    this.#held = start < bytes.length ? Buffer.from(bytes.subarray(start)) : undefined;
    return true;
  }
}
