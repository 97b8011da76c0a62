const MOST_A_SECOND = 10;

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
        if (count > MOST_A_SECOND) refuse('command', by, `${count - MOST_A_SECOND} more in one second`);
        count = 0;
      }, 1000);
    }
    if (++count <= MOST_A_SECOND) refuse(control, by, reason);
  };
}
