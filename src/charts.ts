// The entry of `psdctl/charts`: the door logic for XState's own tools.

export { type PlatformLogic, platformLogic } from './app/library/platform-logic.js';
export { machines } from './core/charts/machines.js';
export type { Statechart } from './core/charts/notation.js';
