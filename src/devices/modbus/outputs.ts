import { type Bit, isCode } from '../../base/signals/names.js';
import { byAddress, type Point } from './points.js';
import { type Profile, profileOf } from './profiles.js';
import { type Job, TABLES, WRITE_COIL, WRITE_COILS, WRITE_REGISTER, WRITE_REGISTERS } from './protocol.js';
import { type ModbusSettings, mostCoils } from './settings.js';

export interface Output extends Point {
  wanted: Bit;
  /** What the unit last confirmed or showed. */
  known: Bit | undefined;
  /** It was sent an on, or found on, and no off has been confirmed since. */
  raised: boolean;
  /** Its last off went unconfirmed, so the others get their turn first. */
  tried: boolean;
}

/** Outputs that one request can carry. */
type Run = [Output, ...Output[]];

const differs = (output: Output) => output.known !== output.wanted;
const isDropping = (output: Output) => output.known !== 0 && output.wanted === 0;
const wireLevel = ({ wanted, invert }: Output) => (invert ? 1 - wanted : wanted);
const hasCode = (run: Run) => run.some((output) => differs(output) && isCode(output.signal));
const noOtherWay = () => false;

/** Of two offs, the higher goes first. */
const urgencyOf = (run: Run) =>
  (run.some((output) => differs(output) && !output.tried) ? 4 : 0) +
  (run.some((output) => differs(output) && output.raised) ? 2 : 0) +
  (hasCode(run) ? 1 : 0);

/** Brings a unit's outputs to what is wanted: offs before ons, and never an address or bit that is not ours. */
export class Outputs {
  readonly all: readonly Output[];
  readonly #bySignal: Map<string, Output>;
  readonly #codes: readonly Output[];
  readonly #profile: Profile | undefined;
  readonly #singleWrites: boolean;
  /** The coil functions that the unit has not refused. */
  #canWrite = { one: true, many: true };
  /** The function that writes a register. Until one has worked, each failure turns to the other. */
  #registerWay: { code: typeof WRITE_REGISTER | typeof WRITE_REGISTERS; works: boolean; refusals: number } = {
    code: WRITE_REGISTER,
    works: false,
    refusals: 0,
  };
  /** A register just read, so that other people's bits can be written back as they were. */
  #fetched: { address: number; word: number } | undefined;
  #watchdogTripped = false;
  /** The request that is out, unless a reset has overtaken it. */
  #sent: Run | undefined;
  /** True while the unit has not confirmed all that is wanted. */
  pending = false;
  /** ATC's off has been confirmed, but not yet read back. No on may go out before it is. */
  codeUnproved = false;
  mostCoils: number | undefined;

  constructor(points: readonly Point[], settings: ModbusSettings) {
    this.all = points
      .toSorted(byAddress)
      .map((point) => ({ ...point, wanted: 0, known: undefined, raised: false, tried: false }));
    this.#bySignal = new Map(this.all.map((output) => [output.signal, output]));
    this.#codes = this.all.filter((output) => isCode(output.signal));
    this.#profile = profileOf(settings.profile);
    this.#singleWrites = settings.singleWrites;
    this.mostCoils = mostCoils(settings);
  }

  /** Wants everything off, and trusts nothing that was confirmed before. */
  reset(): void {
    for (const output of this.all) Object.assign(output, { wanted: 0, known: undefined });
    this.#canWrite = { one: true, many: !this.#singleWrites };
    this.#registerWay.refusals = 0;
    this.#fetched = undefined;
    this.#watchdogTripped = true;
    this.#sent = undefined;
    this.codeUnproved = false;
    this.pending = this.all.length > 0;
  }

  /** The unit is lost. One that hears us but cannot answer still gets every off, one try after another. */
  failed(): void {
    for (const output of this.#sent ?? []) output.tried = isDropping(output);
    // A module that needs commands has function 6, and must get every try at an off.
    if (this.#sent?.[0].table === 'register' && !this.#registerWay.works && !this.#profile?.commands)
      this.#turnRegisterWay();
    this.reset();
  }

  /** Starts those tries again from the codes. */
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

  /** The unit shows these at levels that we did not write. What they rest on is in doubt too, and goes on first. */
  found(wrong: readonly Output[]): void {
    for (const output of wrong) output.raised ||= output.known === 0;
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

  /** Neighbouring coils share a request, and so do those with only settled coils of ours between them. */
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
      return { request: { code: TABLES.register.readCode, address, count: 1 }, answered, refused: noOtherWay };
    }
    const confirm = this.#confirmer(run);
    const way = this.#registerWay;
    return {
      request: { code: way.code, address, values: [word] },
      answered: () => {
        Object.assign(way, { works: true, refusals: 0 });
        confirm();
      },
      refused: () => {
        this.#turnRegisterWay();
        return ++way.refusals < 2;
      },
    };
  }

  #turnRegisterWay(): void {
    this.#registerWay.code = this.#registerWay.code === WRITE_REGISTER ? WRITE_REGISTERS : WRITE_REGISTER;
  }

  /** What is wanted may change while the request is out, so the levels sent are noted now. */
  #confirmer(run: Run): () => void {
    const sent = run.map((output) => output.wanted);
    const dropsCode = run.some((output) => output.signal === 'ATC' && isDropping(output));
    this.#sent = run;
    for (const output of run) {
      output.known = undefined;
      output.raised ||= output.wanted === 1;
    }
    return () => {
      if (this.#sent !== run) return;
      this.#sent = undefined;
      run.forEach((output, index) => {
        output.known = sent[index];
        output.raised = output.known === 1;
        output.tried = false;
      });
      this.codeUnproved ||= dropsCode;
      // Now that it answers, a code goes off ahead of what it rests on.
      for (const code of this.#codes) code.tried = false;
      this.pending = this.all.some(differs);
    };
  }
}

function withBit(word: number, output: Output): number {
  const mask = 1 << (output.bit ?? 0);
  return wireLevel(output) ? word | mask : word & ~mask;
}
