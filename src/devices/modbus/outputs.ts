import { type Bit, isCode } from '../../base/signals/names.js';
import { byAddress, type Point } from './points.js';
import { type Profile, profileOf } from './profiles.js';
import { type Job, TABLES, WRITE_COIL, WRITE_COILS, WRITE_REGISTER, WRITE_REGISTERS } from './protocol.js';
import { type ModbusSettings, mostCoils } from './settings.js';

export interface Output extends Point {
  wanted: Bit;
  /** The level that the unit last confirmed or was read at. */
  known: Bit | undefined;
  /** True if the output was sent an on, or was read as on, and no off has been confirmed since. */
  mayBeOn: boolean;
  /** True if the last try to turn it off was not confirmed. The other outputs then get their turn first. */
  tried: boolean;
}

/** Outputs that one request can carry. */
type Run = [Output, ...Output[]];

const differs = (output: Output) => output.known !== output.wanted;
const isDropping = (output: Output) => output.known !== 0 && output.wanted === 0;
const wireLevel = ({ wanted, invert }: Output) => (invert ? 1 - wanted : wanted);
const hasCode = (run: Run) => run.some((output) => differs(output) && isCode(output.signal));
const noFallback = () => false;

/** Ranks the requests that turn outputs off. The one with the highest score is sent first. */
const urgencyOf = (run: Run) =>
  (run.some((output) => differs(output) && !output.tried) ? 4 : 0) +
  (run.some((output) => differs(output) && output.mayBeOn) ? 2 : 0) +
  (hasCode(run) ? 1 : 0);

/**
 * Plans the writes that bring a unit's outputs to their wanted levels. Offs go before ons. An address or bit that the
 * rig does not wire is never changed.
 */
export class Outputs {
  readonly all: readonly Output[];
  readonly #bySignal: Map<string, Output>;
  readonly #codes: readonly Output[];
  readonly #profile: Profile | undefined;
  readonly #singleWrites: boolean;
  /** The coil functions that the unit has not refused. */
  #canWrite = { one: true, many: true };
  /**
   * The function code used to write a register. Until one of the two has worked, each failure switches to the other.
   */
  #registerFunction: { code: typeof WRITE_REGISTER | typeof WRITE_REGISTERS; works: boolean; refusals: number } = {
    code: WRITE_REGISTER,
    works: false,
    refusals: 0,
  };
  /** A register that has just been read, so that the bits which are not ours can be written back unchanged. */
  #fetched: { address: number; word: number } | undefined;
  #watchdogTripped = false;
  /** The outputs of the write that awaits its reply. `reset` clears this, so that the reply is then ignored. */
  #sent: Run | undefined;
  /** True until the unit has confirmed every wanted level. */
  pending = false;
  /**
   * True when the unit has confirmed turning ATC off, but ATC has not been read back. No output may turn on until then.
   */
  codeUnproved = false;
  mostCoils: number | undefined;

  constructor(points: readonly Point[], settings: ModbusSettings) {
    this.all = points
      .toSorted(byAddress)
      .map((point) => ({ ...point, wanted: 0, known: undefined, mayBeOn: false, tried: false }));
    this.#bySignal = new Map(this.all.map((output) => [output.signal, output]));
    this.#codes = this.all.filter((output) => isCode(output.signal));
    this.#profile = profileOf(settings.profile);
    this.#singleWrites = settings.singleWrites;
    this.mostCoils = mostCoils(settings);
  }

  /** Sets every wanted level to off, and forgets every level that the unit had confirmed. */
  reset(): void {
    for (const output of this.all) Object.assign(output, { wanted: 0, known: undefined });
    this.#canWrite = { one: true, many: !this.#singleWrites };
    this.#registerFunction.refusals = 0;
    this.#fetched = undefined;
    this.#watchdogTripped = true;
    this.#sent = undefined;
    this.codeUnproved = false;
    this.pending = this.all.length > 0;
  }

  /** Called when the unit is lost. It may still receive although it cannot answer, so each retry sends the next off. */
  failed(): void {
    for (const output of this.#sent ?? []) output.tried = isDropping(output);
    // A module whose profile has `commands` supports function 6, so do not waste a try at an off on function 16.
    if (this.#sent?.[0].table === 'register' && !this.#registerFunction.works && !this.#profile?.commands)
      this.#switchRegisterFunction();
    this.reset();
  }

  /** Starts the round of offs again, beginning with the codes. */
  retry(): void {
    for (const output of this.all) output.tried = false;
    this.reset();
  }

  get isDropping(): boolean {
    return this.all.some(isDropping);
  }

  want(changes: Record<string, Bit | undefined>): void {
    for (const signal in changes) {
      const output = this.#bySignal.get(signal);
      if (!output) continue;
      if (output.wanted && changes[signal]) output.known = undefined;
      output.wanted = changes[signal] ? 1 : 0;
    }
    this.pending = this.all.some(differs);
  }

  /**
   * Called when outputs read back at levels that we did not write. Every output that should be on is written again too,
   * because the relays that a code depends on may also have dropped, and they must go on before the code.
   */
  markWrong(wrong: readonly Output[]): void {
    for (const output of wrong) output.mayBeOn ||= output.known === 0;
    for (const output of this.all) if (output.wanted || wrong.includes(output)) output.known = undefined;
    this.#watchdogTripped = true;
    this.pending = true;
  }

  next(): Job | undefined {
    const watchdogCoil = this.#profile?.watchdogCoil;
    if (this.#watchdogTripped && watchdogCoil !== undefined) {
      const cleared = () => {
        this.#watchdogTripped = false;
        return true;
      };
      return { request: { code: WRITE_COIL, address: watchdogCoil, values: [1] }, answered: cleared, refused: cleared };
    }
    const level = this.isDropping ? 0 : 1;
    const runs = this.#runsTo(level);
    if (runs.length > 1) runs.sort(level ? (a, b) => +hasCode(a) - +hasCode(b) : (a, b) => urgencyOf(b) - urgencyOf(a));
    const run = runs[0];
    return run && (run[0].table === 'coil' ? this.#coilJob(run) : this.#registerJob(run));
  }

  /**
   * Groups the outputs that must change to `level` into requests. Neighbouring coils share a request. So do coils that
   * are separated only by coils of ours that need no change.
   */
  #runsTo(level: Bit): Run[] {
    const runs: Run[] = [];
    let open: { run: Run; between: Output[] } | undefined;
    let previous: Output | undefined;
    for (const output of this.all) {
      const isCoil = output.table === 'coil';
      const step = output.table === previous?.table ? output.address - previous.address : undefined;
      const isFull = output.address - (open?.run[0].address ?? 0) >= (this.mostCoils ?? Number.POSITIVE_INFINITY);
      if (isCoil ? step !== 1 || !this.#canWrite.many || isFull : step !== 0) open = undefined;
      previous = output;
      if (!differs(output)) open?.between.push(output);
      else if (output.wanted !== level) open = isCoil ? undefined : open;
      else if (open) open.run.push(...open.between.splice(0), output);
      else {
        open = { run: [output], between: [] };
        runs.push(open.run);
      }
    }
    return runs;
  }

  #coilJob(run: Run): Job {
    const way = run.length === 1 && this.#canWrite.one ? 'one' : 'many';
    return {
      request: { code: way === 'one' ? WRITE_COIL : WRITE_COILS, address: run[0].address, values: run.map(wireLevel) },
      answered: this.#confirmer(run),
      refused: () => {
        this.#canWrite[way] = false;
        return this.#canWrite.one || this.#canWrite.many;
      },
    };
  }

  #registerJob(run: Run): Job {
    const { address, bit } = run[0];
    const fetched = this.#fetched;
    this.#fetched = undefined;
    let word = wireLevel(run[0]);
    if (bit === undefined) word = this.#profile?.commands?.[word] ?? word;
    else if (fetched?.address === address) word = run.reduce(withBit, fetched.word);
    else {
      const answered: Job['answered'] = (items) => {
        this.#fetched = { address, word: Number(items[0]) };
      };
      return { request: { code: TABLES.register.readCode, address, count: 1 }, answered, refused: noFallback };
    }
    const confirm = this.#confirmer(run);
    const way = this.#registerFunction;
    return {
      request: { code: way.code, address, values: [word] },
      answered: () => {
        Object.assign(way, { works: true, refusals: 0 });
        confirm();
      },
      refused: () => {
        this.#switchRegisterFunction();
        return ++way.refusals < 2;
      },
    };
  }

  #switchRegisterFunction(): void {
    this.#registerFunction.code = this.#registerFunction.code === WRITE_REGISTER ? WRITE_REGISTERS : WRITE_REGISTER;
  }

  /**
   * Returns the function to call when the write is confirmed. The levels sent are noted now, because the wanted levels
   * may change before the reply comes.
   */
  #confirmer(run: Run): () => void {
    const sent = run.map((output) => output.wanted);
    const dropsCode = run.some((output) => output.signal === 'ATC' && isDropping(output));
    this.#sent = run;
    for (const output of run) {
      output.known = undefined;
      output.mayBeOn ||= output.wanted === 1;
    }
    return () => {
      if (this.#sent !== run) return;
      this.#sent = undefined;
      run.forEach((output, index) => {
        output.known = sent[index];
        output.mayBeOn = output.known === 1;
        output.tried = false;
      });
      this.codeUnproved ||= dropsCode;
      // The unit is answering again, so the codes return to the front: they go off before the relays they depend on.
      for (const code of this.#codes) code.tried = false;
      this.pending = this.all.some(differs);
    };
  }
}

function withBit(word: number, output: Output): number {
  const mask = 1 << (output.bit ?? 0);
  return wireLevel(output) ? word | mask : word & ~mask;
}
