import { createWriteStream, openSync, type WriteStream } from 'node:fs';
import { messageOf, printable } from '../../base/errors.js';
import { fileError } from '../../base/files/text.js';
import type { Clock } from '../../base/time/clock.js';
import type { FrameLog } from '../../devices/tap.js';

export const FRAMES_OPTION = ['--frames <file>', "log every device's frames, decoded, to this new file"] as const;

const MOST_UNWRITTEN_BYTES = 16 << 20;
const CLOSE_WITHIN_MS = 5000;
const ARROWS = { sent: '>', heard: '<', event: '-' };

/** Writes the frame log as text, and never makes the loop wait. Times are on the trace's clock. */
export class FrameFile {
  readonly #stream: WriteStream;
  #dropped = 0;

  constructor(
    file: string,
    private readonly clock: Clock,
  ) {
    try {
      this.#stream = createWriteStream(file, { fd: openSync(file, 'ax') });
    } catch (error) {
      throw fileError(file, 'write', error);
    }
    this.#stream.on('error', (error) => console.error(`Warning: ${file} is no longer written: ${messageOf(error)}`));
    this.#stream.write('# psdctl frames 1: milliseconds, place, > sent or < heard, bytes, meaning\n');
  }

  readonly log: FrameLog = (place, way, words, bytes) => {
    if (!this.#stream.writable) return;
    if (this.#stream.writableLength > MOST_UNWRITTEN_BYTES) {
      this.#dropped++;
      return;
    }
    if (this.#dropped) this.#stream.write(`# ${this.#dropped} lines were lost, as the disk could not keep up\n`);
    this.#dropped = 0;
    const shown = bytes ? `${formatBytes(bytes)}  ` : '';
    const time = this.clock.now().toFixed(3).padStart(11);
    this.#stream.write(`${time}  ${printable(place, 200)} ${ARROWS[way]} ${shown}${printable(words, 8000)}\n`);
  };

  close(): Promise<void> {
    return new Promise((resolve) => {
      setTimeout(resolve, CLOSE_WITHIN_MS).unref();
      this.#stream.end(() => resolve());
    });
  }
}

/** Lines of text are shown as text, and anything else in hexadecimal. */
function formatBytes(bytes: Buffer): string {
  const text = bytes.toString('latin1');
  return /^[ -~\r\n]{4,}$/.test(text)
    ? JSON.stringify(text)
    : bytes
        .toString('hex')
        .toUpperCase()
        .replace(/..(?!$)/g, '$& ');
}
