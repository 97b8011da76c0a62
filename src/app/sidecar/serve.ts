import { constants, setPriority } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../base/errors.js';
import type { RigSummary, TraceRecord } from '../../base/trace/records.js';
import type { Command } from '../../world/commands.js';
import { type FromSidecar, HUNG, HUNG_MS, type SidecarData, sharedNow, type ToSidecar } from './messages.js';

/** The bench, as seen from a sidecar's thread. */
export interface RemoteBench {
  rig: RigSummary;
  /** Whether the loop has stopped sending batches. */
  isHung(): boolean;
  /** Resolves to why the command was refused, if it was. By then the service has seen the records that it caused. */
  operate(command: Command, by: string): Promise<string | undefined>;
  /** Records a command that was refused in this thread. */
  refuse(control: string, by: string, reason: string): void;
  alarm(id: string, text: string | null): void;
}

export interface Service {
  notice: string;
  /** Receives the records since the last call, and the time on the trace's clock. */
  see(records: TraceRecord[], now: number): void;
  close(): Promise<void>;
}

/** The main function of a sidecar's thread. `open` may throw InputError. */
export async function serveBench<Settings>(
  open: (bench: RemoteBench, settings: Settings) => Service | Promise<Service>,
): Promise<void> {
  const { rig, settings, backlog } = workerData as SidecarData<Settings>;
  const send = (message: FromSidecar) => parentPort?.postMessage(message);
  const waiting = new Map<number, (refusal: string | undefined) => void>();
  let serial = 0;
  let fedAt = sharedNow();
  const bench: RemoteBench = {
    rig,
    isHung: () => sharedNow() - fedAt > HUNG_MS,
    operate: (command, by) =>
      new Promise((resolve) => {
        if (bench.isHung()) {
          bench.refuse(command.action, by, HUNG);
          return resolve(HUNG);
        }
        waiting.set(++serial, resolve);
        send({ type: 'operate', serial, command, by, sentAt: sharedNow() });
      }),
    refuse: rateLimited((control, by, reason) => send({ type: 'refuse', control, by, reason })),
    alarm: (id, text) => send({ type: 'alarm', id, text }),
  };

  let service: Service;
  try {
    service = await open(bench, settings);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    send({ type: 'badSettings', problem: error.problem, mend: error.mend });
    return;
  }
  parentPort?.on('message', (message: ToSidecar) => {
    if (message.type === 'batch') {
      Atomics.sub(backlog, 0, 1);
      fedAt = sharedNow();
      service.see(message.records, message.now);
    } else if (message.type === 'answer') {
      waiting.get(message.serial)?.(message.refusal);
      waiting.delete(message.serial);
    } else void service.close().finally(() => process.exit());
  });
  yieldToTheLoop();
  send({ type: 'ready', notice: service.notice });
}

/** Lowers this thread's priority. Only Linux has a priority for each thread; elsewhere the loop's would drop too. */
function yieldToTheLoop(): void {
  try {
    if (process.platform === 'linux') setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // The priority is already lower than that.
  }
}

const MOST_REFUSALS_A_SECOND = 10;

type Refuse = (control: string, by: string, reason: string) => void;

/**
 * Limits how many refusals are recorded each second, so that a flood of bad commands cannot fill the trace or slow the
 * loop. Refusals over the limit are recorded as one count.
 */
export function rateLimited(refuse: Refuse): Refuse {
  let count = 0;
  return (control, by, reason) => {
    if (!count) {
      setTimeout(() => {
        if (count > MOST_REFUSALS_A_SECOND)
          refuse('command', by, `${count - MOST_REFUSALS_A_SECOND} more in one second`);
        count = 0;
      }, 1000);
    }
    if (++count <= MOST_REFUSALS_A_SECOND) refuse(control, by, reason);
  };
}
