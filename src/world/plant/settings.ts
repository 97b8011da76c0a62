import { z } from 'zod';
import { duration } from '../../base/files/schema.js';
import { TRAIN_NUMBER } from '../../base/signals/names.js';
import { HOUR } from '../../base/time/duration.js';

export const MARKERS = ['PSM1', 'PSM2', 'PSM3', 'PSM4', 'PSM5', 'PSM6'] as const;
export type Marker = (typeof MARKERS)[number];

const mode = z.enum(['auto', 'manual']);
const never = z.literal('never');

const train = z.strictObject({
  number: z.string().regex(TRAIN_NUMBER, 'Use up to eight letters and digits.').default('5001'),
  open: mode.default('auto'),
  close: mode.default('manual'),
  stroke: duration(1, HOUR).prefault('3s'),
  runIn: duration(10, HOUR).prefault('20s').describe('From 200 m out to the stopping point'),
  runOut: duration(10, HOUR).prefault('20s').describe('From starting to clearing the platform'),
  driving: mode.default('auto'),
  odometerError: z.number().min(-10).max(10).default(0).describe('Per cent; positive counts too far'),
  missedMarkers: z.array(z.enum(MARKERS)).default([]),
  turnback: z.boolean().default(false).describe('Stops on PSM6 alone'),
  wrongWay: z.boolean().default(false).describe("Passes the other direction's markers, which PSM5 hides"),
  stoppingTolerance: z.number().positive().max(10).default(0.35).describe('Metres either side'),
  trackLevel: z.number().min(0).max(1000).default(100).describe("The track circuit's level, per cent of normal"),
});

const driver = z.strictObject({
  reaction: duration(0, HOUR).prefault('1s'),
  closesAfter: z
    .union([z.enum(['dwell', 'never']), duration(0, 24 * HOUR)])
    .optional()
    .describe("From the train's doors being fully open; dwell waits for the door code to end"),
  leavesAfter: z
    .union([never, duration(0, HOUR)])
    .prefault('1s')
    .describe('From the speed code'),
});

export const plantSchema = z.strictObject({
  train: train.prefault({}),
  driver: driver.prefault({}),
  psd: z
    .strictObject({
      stroke: duration(1, HOUR).prefault('3s'),
      spread: duration(0, HOUR).prefault('0s').describe('How much longer the slowest door takes'),
    })
    .prefault({}),
  twcDelay: duration(0, 60_000).prefault('20ms'),
  radioDelay: duration(0, 60_000).prefault('60ms'),
  firstTrain: z
    .union([z.enum(['never', 'berthed', 'boarding']), duration()])
    .prefault('1s')
    .describe('From the start. With berthed it is there already, and with boarding its doors are open too'),
  nextTrain: z.union([never, duration()]).prefault('5s').describe('From the platform clearing'),
});

export type PlantSettings = z.output<typeof plantSchema>;
export type TrainSettings = PlantSettings['train'];
