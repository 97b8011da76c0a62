import { z } from 'zod';
import { duration } from '../../base/files/schema.js';
import { serialPath } from '../serial/link-kind.js';

export const twcSettings = z.strictObject({
  type: z.literal('twc-link'),
  path: serialPath,
  baud: z.int().min(4800).max(2_000_000).default(115_200),
  timeout: duration(100, 10_000).prefault('500ms').describe('How long a poll may go unanswered'),
});

export type TwcSettings = z.output<typeof twcSettings>;
