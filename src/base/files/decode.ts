import { isAscii, isUtf8 } from 'node:buffer';
import { InputError, type Place } from '../errors.js';
import { fromCp949, isKorean } from './cp949.js';

const LF = 0x0a;
const CR = 0x0d;
const SAVE_AS_UTF8 = 'Save the file as UTF-8 text.';
const NOTHING: Buffer = Buffer.alloc(0);

/** The text ends too early, at a NUL byte or inside a character. A killed process or a power cut can cause this. */
export class TruncatedTextError extends InputError {
  constructor(
    problem: string,
    place: Place,
    /** The part of the last line that was written. */
    readonly remains: string,
  ) {
    super(problem, `Check that it is the right file, and whole. ${SAVE_AS_UTF8}`, place);
  }
}

/** Some lines, without their line ends. `first` is the line number of the first one. */
export interface Lines {
  first: number;
  lines: string[];
}

/** Turns bytes into lines, whichever encoding and line ends they were saved with. */
export class LineDecoder {
  /** The encoding stays undefined while all the text so far is ASCII. */
  #encoding: 'utf-8' | 'cp949' | undefined;
  #utf16: InstanceType<typeof TextDecoder> | undefined;
  #begun = false;
  #held = NOTHING;
  #line = 1;

  constructor(
    readonly file: string,
    readonly longestLine = Number.POSITIVE_INFINITY,
  ) {}

  /** Yields the lines that `chunk` completes, and only then throws any fault. The file's last line may be empty. */
  *decode(chunk: Buffer, last: boolean): Generator<Lines> {
    let bytes: Buffer = Buffer.concat([this.#held, this.#begun ? this.#fromUtf16(chunk) : chunk]);
    if (!this.#begun) {
      this.#held = bytes;
      if (bytes.length < 64 && !last) return;
      bytes = this.#begin(bytes);
    }
    const nul = bytes.indexOf(0);
    const usable = nul < 0 ? bytes : bytes.subarray(0, nul);
    // A CR at the end may be the first half of a CRLF.
    const searched = !last && nul < 0 && usable.at(-1) === CR ? usable.subarray(0, -1) : usable;
    const whole = Math.max(searched.lastIndexOf(LF), searched.lastIndexOf(CR)) + 1;
    this.#held = usable.subarray(whole);
    if (whole) yield this.#numbered(splitLines(this.#text(usable.subarray(0, whole))).slice(0, -1));

    const place = { file: this.file, line: this.#line };
    if (nul >= 0) throw new TruncatedTextError('it holds a NUL byte, so is not text', place, this.#held.toString());
    if (this.#held.length > this.longestLine) {
      throw new InputError(
        `the line is over the limit of ${this.longestLine / 1024} KiB`,
        'Check that it is the right file.',
        place,
      );
    }
    if (!last) return;
    if (this.#utf16?.decode() || this.#endsInsideCharacter()) {
      throw new TruncatedTextError('it ends in the middle of a character', place, this.#held.toString());
    }
    yield this.#numbered([this.#text(this.#held)]);
  }

  #numbered(lines: string[]): Lines {
    const first = this.#line;
    this.#line += lines.length;
    return { first, lines };
  }

  #begin(bytes: Buffer): Buffer {
    this.#begun = true;
    const mark = bytes.toString('hex', 0, 4);
    const refuse = (problem: string, mend: string) => new InputError(problem, mend, { file: this.file });
    if (mark === '504b0304' || mark === 'd0cf11e0') {
      throw refuse('it is a workbook or an archive, not text', 'Export it as CSV.');
    }
    if (mark === 'fffe0000' || mark === '0000feff') throw refuse('the text is UTF-32', SAVE_AS_UTF8);
    const order = mark.startsWith('fffe') ? 'le' : mark.startsWith('feff') ? 'be' : unmarkedUtf16(bytes);
    if (order) this.#utf16 = new TextDecoder(`utf-16${order}`);
    if (order || mark.startsWith('efbbbf')) this.#encoding = 'utf-8';
    return mark.startsWith('efbbbf') ? bytes.subarray(3) : this.#fromUtf16(bytes);
  }

  #fromUtf16(bytes: Buffer): Buffer {
    return this.#utf16 ? Buffer.from(this.#utf16.decode(bytes, { stream: true })) : bytes;
  }

  #endsInsideCharacter(): boolean {
    const held = this.#held;
    if (this.#encoding === 'cp949' || isUtf8(held)) return false;
    const start = held.findLastIndex((byte) => byte >= 0xc0);
    const torn = start >= held.length - 3 && isUtf8(held.subarray(0, start));
    return torn && (this.#encoding === 'utf-8' || !isKorean(fromCp949(held), held));
  }

  #text(bytes: Buffer): string {
    if (isAscii(bytes)) return bytes.toString('latin1');
    if (this.#encoding !== 'cp949' && isUtf8(bytes)) {
      this.#encoding = 'utf-8';
      // Macs save Hangul decomposed, and files joined end to end keep their byte-order marks.
      return bytes.toString().replaceAll('\uFEFF', '').normalize();
    }
    if (this.#encoding !== 'utf-8') {
      const text = fromCp949(bytes);
      if (this.#encoding === 'cp949' ? !text.includes('\uFFFD') : isKorean(text, bytes)) {
        this.#encoding = 'cp949';
        return text;
      }
    }
    const readable = (line: Buffer) =>
      this.#encoding === 'cp949' ? !fromCp949(line).includes('\uFFFD') : isUtf8(line);
    const offset = splitLines(bytes.toString('latin1')).findIndex((line) => !readable(Buffer.from(line, 'latin1')));
    throw new InputError(
      this.#encoding
        ? `the text is ${this.#encoding.toUpperCase()} elsewhere, but not here`
        : 'the text is not UTF-8, UTF-16 or Korean CP949, and its code page cannot be told',
      SAVE_AS_UTF8,
      { file: this.file, line: this.#line + offset },
    );
  }
}

const splitLines = (text: string): string[] => text.split(text.includes('\r') ? /\r\n?|\n/ : '\n');

/** Mostly Latin text in UTF-16 has a zero in every other byte. */
function unmarkedUtf16(bytes: Buffer): 'le' | 'be' | undefined {
  const sample = bytes.subarray(0, 4096);
  const zeros = (parity: number) => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) < Math.max(2, sample.length / 10)) return undefined;
  return odd > even * 4 ? 'le' : even > odd * 4 ? 'be' : undefined;
}
