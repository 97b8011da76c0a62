import { DelimiterParser } from '@serialport/parser-delimiter';

/** This is longer than any line of the TWC link or the door link. */
const LONGEST_LINE = 80;

/**
 * Cuts bytes into lines, in bounded memory. Make one for each opening of a port: DelimiterParser would join half
 * a line from before to the first line after.
 */
export class Lines {
  readonly #parser = new DelimiterParser({ delimiter: '\n', readableObjectMode: true });
  #overlong = false;

  /** How many bytes are waiting for the end of their line. */
  get held(): number {
    return this.#parser.buffer.length;
  }

  /** Returns the lines that `bytes` complete, leaving out any that are empty or too long. */
  take(bytes: Buffer): string[] {
    const lines: string[] = [];
    this.#parser.write(bytes);
    for (let line: Buffer | null = this.#parser.read(); line; line = this.#parser.read()) {
      if (!this.#overlong && line.length <= LONGEST_LINE) lines.push(line.toString('latin1').replace(/\r$/, ''));
      this.#overlong = false;
    }
    if (this.held > LONGEST_LINE) {
      this.#parser.buffer = Buffer.alloc(0);
      this.#overlong = true;
    }
    return lines.filter((line) => line !== '');
  }
}
