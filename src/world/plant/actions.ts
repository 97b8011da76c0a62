import { z } from 'zod';
import { MOST_DOORS, PLATFORM_OUTPUTS } from '../../base/signals/names.js';

const door = z.int().min(1).max(MOST_DOORS);
const anyDoor = z.union([z.literal('train'), door]);
const link = z.enum(['twc', 'radio', 'io']);

const action = <Name extends string, Shape extends z.ZodRawShape>(name: Name, shape: Shape) =>
  z.strictObject({ action: z.literal(name), ...shape });

/** What can be done to the plant, from a scenario, the panel or a user's test. */
export const PLANT_ACTIONS = [
  action('sendTrain', {}),
  /** Presses one of the driver's controls. `switch` closes a train door that has stopped retrying at an obstacle. */
  action('press', { button: z.enum(['open', 'close', 'reopen', 'switch', 'start']) }),
  /** A button of the train at the opposite platform, whose radio this platform hears too. */
  action('pressOpposite', { button: z.enum(['close', 'reopen']) }),
  /**
   * Blocks the door's next `times` closings. `times: 0` clears the obstacle. Without `times`, it stays until cleared.
   */
  action('obstruct', { door: anyDoor, times: z.int().min(0).optional() }),
  action('forceOpen', { door, on: z.boolean() }),
  /** Holds an input at a value, as a stuck sensor or a switch would. `null` releases it. */
  action('force', { signal: z.string().max(40), value: z.boolean().nullable() }),
  action('link', { link, up: z.boolean() }),
  action('relay', { relay: z.enum(PLATFORM_OUTPUTS), state: z.enum(['welded', 'dead', 'sound']) }),
] as const;

export type PlantAction = z.output<(typeof PLANT_ACTIONS)[number]>;
export type PlantLink = z.output<typeof link>;
