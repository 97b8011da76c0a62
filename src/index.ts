// The entry of `psdctl` as a library: functions that run the controller from your own program or test.

export { type MockBench, mockBench, openBench, type RunningBench } from './app/library/benches.js';
export { type EmulatedBench, emulatedBench } from './app/library/emulated.js';
export type { RigDefinition } from './app/rig/definition.js';
export { InputError } from './base/errors.js';
export type { Bit, InputName, OutputName, SignalName } from './base/signals/names.js';
export type { TraceRecord } from './base/trace/records.js';
export type { StopMeasure } from './judges/latency/measure.js';
export type { Command } from './world/commands.js';
