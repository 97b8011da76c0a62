// The entry of `psdctl/charts`: the door logic for XState's own tools.

export { platformLogic } from './app/library/platform-logic.js';
export { machines } from './core/charts/machines.js';
