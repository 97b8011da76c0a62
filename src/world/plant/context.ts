import type { InputName, SignalName } from '../../base/signals/names.js';
import type { Clock } from '../../base/time/clock.js';
import type { TraceEvent } from '../../base/trace/records.js';

/** What each part of the plant can see and do. */
export interface PlantContext {
  clock: Clock;
  /** Returns the actual state of an output's relay, or the level of an input as the controller sees it. */
  level(signal: SignalName): boolean;
  /** Sets an input, if the plant simulates it. */
  give(signal: InputName, value: boolean): void;
  emit(event: TraceEvent): void;
}
