import wrapAnsi from 'wrap-ansi';
import type { Clock } from '../../base/time/clock.js';
import { PlatformView } from '../../base/trace/platform-view.js';
import type { RigSummary, TraceListener, TraceRecord } from '../../base/trace/records.js';
import { StopMeter } from '../../judges/latency/measure.js';
import { type Frame, painted, platformRows, type Row } from './frame.js';
import { recordLine, stopLine } from './lines.js';

const REFRESH_MS = 100;
const RECENT_LINES = 40;
/** When this much output is waiting for a reader that has stopped, further lines are dropped. */
const MOST_UNREAD_BYTES = 1 << 20;
const CLOSE_WITHIN_MS = 1000;

/** What `run` shows: a live picture in a terminal, plain lines anywhere else. It never makes the loop wait. */
export class Screen {
  readonly #view: PlatformView;
  readonly #meter: StopMeter;
  readonly #live = process.stdout.isTTY && process.env.TERM !== 'dumb';
  readonly #out = outputThatCannotBlock();
  /** The live picture is redrawn regularly. Plain lines are printed only after a record, so that an idle run sleeps. */
  readonly #timer = (this.#live ? setInterval : setTimeout)(() => this.#refresh(), REFRESH_MS);
  #records: TraceRecord[] = [];
  #lines: string[] = [];
  #stops: Frame['stops'];
  #drawn = false;

  constructor(
    rig: RigSummary,
    private readonly clock: Clock,
    private readonly pinned: readonly string[],
  ) {
    this.#view = new PlatformView(rig);
    this.#meter = new StopMeter({ rig }, (stop) => {
      this.#stops = { count: stop.stop, lastMs: stop.closeToAtcMs };
      this.#lines.push(stopLine(stop, rig.emulated));
    });
  }

  readonly listener: TraceListener = (record) => {
    if (this.#records.push(record) === 1 && !this.#live) this.#timer.refresh();
  };

  async close(): Promise<void> {
    clearInterval(this.#timer);
    this.#refresh();
    await new Promise((resolve) => {
      setTimeout(resolve, CLOSE_WITHIN_MS).unref();
      this.#out.write('', resolve);
    });
  }

  #refresh(): void {
    for (const record of this.#records.splice(0)) {
      const flash = this.#live && record.kind === 'outputs' && Object.keys(record.set).join() === 'DWELL_LAMP';
      // The records at time 0 only say that nothing is known yet.
      const opening = record.kind === 'inputs' && 'OCC' in record.set && record.set.STALE === 1;
      const line = flash || opening ? undefined : recordLine(record);
      if (line) this.#lines.push(line);
      this.#view.add(record);
      this.#meter.listener(record);
    }
    if (this.#live) this.#draw();
    else if (this.#lines.length) {
      const text = `${this.#lines.splice(0).join('\n')}\n`;
      if (this.#out.writableLength < MOST_UNREAD_BYTES) this.#out.write(text);
    }
  }

  #draw(): void {
    this.#lines = this.#lines.slice(-RECENT_LINES);
    if (this.#out.writableLength > 0) return;
    const [width, height] = [process.stdout.columns || 80, process.stdout.rows || 24];
    const frame = { view: this.#view, now: this.clock.now(), stops: this.#stops, pinned: this.pinned };
    const rows = platformRows(frame).flatMap(([text, tone]) => wrap(text, width).map((line): Row => [line, tone]));
    const room = Math.max(0, height - rows.length - 2);
    const recent = room ? this.#lines.slice(-room).map((line): Row => [wrap(line, width)[0] ?? '', 'gray']) : [];
    const shown = [...rows, ['', 'plain'] as Row, ...recent].slice(0, height - 1);
    // The first frame scrolls the earlier output up, so that it does not overwrite the warnings.
    this.#out.write(`${this.#drawn ? '' : '\n'.repeat(height)}${painted(shown)}`);
    this.#drawn = true;
  }
}

/** Node writes to terminals and pipes synchronously, so Ctrl-S or a stalled reader would freeze the doors. */
function outputThatCannotBlock(): NodeJS.WriteStream {
  const handle = (process.stdout as { _handle?: { setBlocking?(blocking: boolean): void } })._handle;
  handle?.setBlocking?.(false);
  return process.stdout;
}

/** Wraps a row. The later lines are indented to start under the first line's text, after its label. */
function wrap(text: string, width: number): string[] {
  const [first = ''] = wrapAnsi(text, width - 1, { trim: false }).split('\n');
  const rest = wrapAnsi(text.normalize().slice(first.length), width - 10).split('\n');
  return [first.trimEnd(), ...rest.flatMap((line) => (line ? ' '.repeat(9) + line : []))];
}
