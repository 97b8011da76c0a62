import type { InputName, SignalName } from '../../base/signals/names.js';
import type { Clock } from '../../base/time/clock.js';
import type { TraceEvent } from '../../base/trace/records.js';

/** What each part of the plant can see and do. */
export interface Surroundings {
  clock: Clock;
  /** An output as its relay stands, or an input as the controller has it. */
  level(signal: SignalName): boolean;
  /** Gives an input, if the plant stands in for it. */
  give(signal: InputName, value: boolean): void;
  emit(event: TraceEvent): void;
}
